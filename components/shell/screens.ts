import { ListChecks, MessageCircle, Shapes, Wrench } from "lucide-react";
import ChatScreen from "../chat/ChatScreen";
import { onDemand } from "../ui/on-demand";
import type { Screens } from "../ui/screens";

export const SCREENS: Screens = [
  { id: "chat", label: "Chat", icon: MessageCircle, Content: ChatScreen },
  { id: "recipes", label: "Recipes", icon: ListChecks, Content: onDemand(() => import("../recipes/RecipesScreen")) },
  { id: "tools", label: "Tools", icon: Wrench, Content: onDemand(() => import("../tools/ToolsScreen")) },
  { id: "views", label: "Views", icon: Shapes, Content: onDemand(() => import("../views/ViewsScreen")) },
];
