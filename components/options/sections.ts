import {
  Archive,
  Bookmark,
  Cpu,
  Drama,
  FileCode,
  Globe,
  History,
  KeyRound,
  type LucideIcon,
  MessageSquareText,
  Plug,
  Server,
  Settings,
  ShieldCheck,
} from "lucide-react";
import type { ComponentType } from "react";
import { onDemand } from "../ui/on-demand";

export interface Section {
  id: string;
  label: string;
  icon: LucideIcon;
  /** Loaded when it is first shown. The page gives it a heading. */
  View: ComponentType;
}

/** The options open on the first, unless the URL's fragment names another. */
export const SECTIONS: [Section, ...Section[]] = [
  { id: "general", label: "General", icon: Settings, View: onDemand(() => import("./GeneralSection")) },
  { id: "models", label: "Models", icon: Cpu, View: onDemand(() => import("./ModelsSection")) },
  { id: "roles", label: "Roles", icon: Drama, View: onDemand(() => import("./RolesSection")) },
  { id: "prompts", label: "Prompts", icon: MessageSquareText, View: onDemand(() => import("./PromptsSection")) },
  { id: "servers", label: "Servers", icon: Server, View: onDemand(() => import("./ServersSection")) },
  { id: "scripts", label: "Scripts", icon: FileCode, View: onDemand(() => import("./ScriptsSection")) },
  { id: "clients", label: "Clients", icon: Plug, View: onDemand(() => import("./ClientsSection")) },
  { id: "grants", label: "Grants", icon: KeyRound, View: onDemand(() => import("./GrantsSection")) },
  { id: "sites", label: "Sites", icon: Globe, View: onDemand(() => import("./SitesSection")) },
  { id: "remembered", label: "Remembered sites", icon: Bookmark, View: onDemand(() => import("./RememberedSection")) },
  { id: "activity", label: "Activity", icon: History, View: onDemand(() => import("./ActivitySection")) },
  { id: "backup", label: "Backup", icon: Archive, View: onDemand(() => import("./BackupSection")) },
  { id: "privacy", label: "Privacy", icon: ShieldCheck, View: onDemand(() => import("./PrivacySection")) },
];
