import { showDemoBar } from "../common/demo-bar";
import { modelContext } from "../common/webmcp";
import { offerTools } from "./tools";
import { showShop } from "./view";

showDemoBar("run “Add to the cart” and watch new tools appear");
showShop();
if (modelContext) offerTools(modelContext);
