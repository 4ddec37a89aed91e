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
import { type ComponentType, lazy } from "react";

export interface Section {
  id: string;
  label: string;
  icon: LucideIcon;
  /** Loaded when it is first shown. The page gives it a heading. */
  View: ComponentType;
}

/** The options open on the first, unless the URL's fragment names another. */
export const SECTIONS: [Section, ...Section[]] = [
  { id: "general", label: "General", icon: Settings, View: lazy(() => import("./GeneralSection")) },
  { id: "models", label: "Models", icon: Cpu, View: lazy(() => import("./ModelsSection")) },
  { id: "roles", label: "Roles", icon: Drama, View: lazy(() => import("./RolesSection")) },
  { id: "prompts", label: "Prompts", icon: MessageSquareText, View: lazy(() => import("./PromptsSection")) },
  { id: "servers", label: "Servers", icon: Server, View: lazy(() => import("./ServersSection")) },
  { id: "scripts", label: "Scripts", icon: FileCode, View: lazy(() => import("./ScriptsSection")) },
  { id: "clients", label: "Clients", icon: Plug, View: lazy(() => import("./ClientsSection")) },
  { id: "grants", label: "Grants", icon: KeyRound, View: lazy(() => import("./GrantsSection")) },
  { id: "sites", label: "Sites", icon: Globe, View: lazy(() => import("./SitesSection")) },
  { id: "remembered", label: "Remembered sites", icon: Bookmark, View: lazy(() => import("./RememberedSection")) },
  { id: "activity", label: "Activity", icon: History, View: lazy(() => import("./ActivitySection")) },
  { id: "backup", label: "Backup", icon: Archive, View: lazy(() => import("./BackupSection")) },
  { id: "privacy", label: "Privacy", icon: ShieldCheck, View: lazy(() => import("./PrivacySection")) },
];
