import { type LucideIcon, MessageCircle, Shapes, Wrench } from "lucide-react";
import type { ComponentType } from "react";
import ChatScreen from "../chat/ChatScreen";
import { onDemand } from "../ui/on-demand";

export interface Screen {
  id: string;
  label: string;
  icon: LucideIcon;
  View: ComponentType;
}

/** The side panel opens on the first, unless the URL's fragment names another. */
export const SCREENS: [Screen, ...Screen[]] = [
  { id: "chat", label: "Chat", icon: MessageCircle, View: ChatScreen },
  { id: "tools", label: "Tools", icon: Wrench, View: onDemand(() => import("../tools/ToolsScreen")) },
  { id: "views", label: "Views", icon: Shapes, View: onDemand(() => import("../views/ViewsScreen")) },
];
