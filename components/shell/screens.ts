import { type LucideIcon, MessageCircle, Shapes, Wrench } from "lucide-react";
import { type ComponentType, lazy } from "react";

export interface Screen {
  id: string;
  label: string;
  icon: LucideIcon;
  /** Loaded when it is first shown. */
  View: ComponentType;
}

/** The side panel opens on the first, unless the URL's fragment names another. */
export const SCREENS: [Screen, ...Screen[]] = [
  { id: "chat", label: "Chat", icon: MessageCircle, View: lazy(() => import("../chat/ChatScreen")) },
  { id: "tools", label: "Tools", icon: Wrench, View: lazy(() => import("../tools/ToolsScreen")) },
  { id: "views", label: "Views", icon: Shapes, View: lazy(() => import("../views/ViewsScreen")) },
];
