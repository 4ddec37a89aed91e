import type { BuiltInTool } from "../../tools/tool";
import { presentForm } from "./present-form";
import { show } from "./show";
import { showDashboard } from "./show-dashboard";
import { showTable } from "./show-table";
import { updateView } from "./update-view";
import { waitForInput } from "./wait-for-input";

export const VIEW_TOOLS: BuiltInTool[] = [show, updateView, waitForInput, presentForm, showTable, showDashboard];
