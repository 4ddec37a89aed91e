import { ArrowLeftRight, FlaskConical, History, ListChecks, type LucideIcon, Wrench } from "lucide-react";
import { type ComponentType, lazy } from "react";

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
  { id: "tools", label: "Tools", icon: Wrench, View: lazy(() => import("./tools/ToolsView")) },
  { id: "check", label: "Check", icon: ListChecks, View: lazy(() => import("./check/CheckView")) },
  { id: "timeline", label: "Timeline", icon: History, View: lazy(() => import("./timeline/TimelineView")) },
  { id: "messages", label: "Messages", icon: ArrowLeftRight, View: lazy(() => import("./messages/MessagesView")) },
  { id: "evaluate", label: "Evaluate", icon: FlaskConical, View: lazy(() => import("../evals/EvaluateView")) },
];
