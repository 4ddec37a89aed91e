import { ArrowLeftRight, FlaskConical, History, ListChecks, type LucideIcon, Wrench } from "lucide-react";
import type { ComponentType } from "react";
import { onDemand } from "../ui/on-demand";

export interface ViewProps {
  /** The tab that the person chose, or that DevTools inspects. Without one, a view covers every source. */
  tabId?: number;
  /** Goes to the Tools view and selects the entry with this `Entry.key`. */
  showEntry(key: string): void;
}

export interface InspectorView {
  id: string;
  label: string;
  icon: LucideIcon;
  /** Loaded when it is first shown, and kept from then on. It fills its panel and does its own scrolling. */
  View: ComponentType<ViewProps>;
}

/** The inspector opens on the first, unless the URL's fragment names another. */
export const VIEWS: [InspectorView, ...InspectorView[]] = [
  { id: "tools", label: "Tools", icon: Wrench, View: onDemand(() => import("./tools/ToolsView")) },
  { id: "check", label: "Check", icon: ListChecks, View: onDemand(() => import("./check/CheckView")) },
  { id: "timeline", label: "Timeline", icon: History, View: onDemand(() => import("./timeline/TimelineView")) },
  { id: "messages", label: "Messages", icon: ArrowLeftRight, View: onDemand(() => import("./messages/MessagesView")) },
  { id: "evaluate", label: "Evaluate", icon: FlaskConical, View: onDemand(() => import("../evals/EvaluateView")) },
];
