import {
  Archive,
  Bookmark,
  Cpu,
  Drama,
  FileCode,
  Files,
  History,
  KeyRound,
  MessageSquareText,
  Package,
  Server,
  Settings,
  ShieldCheck,
  StickyNote,
} from "lucide-react";
import { onDemand } from "../ui/on-demand";
import type { Screen } from "../ui/screens";

export interface Section extends Screen {
  /** The URL fragments of this section's subpages, which also open it. */
  pages?: string[];
}

export const GENERAL: Section = {
  id: "general",
  label: "General",
  icon: Settings,
  Content: onDemand(() => import("./GeneralSection")),
};

/** The page gives each section its heading. */
export const GROUPS: { title?: string; sections: Section[] }[] = [
  { sections: [GENERAL] },
  {
    title: "Chat",
    sections: [
      { id: "models", label: "Models", icon: Cpu, Content: onDemand(() => import("./ModelsSection")) },
      { id: "roles", label: "Roles", icon: Drama, Content: onDemand(() => import("./RolesSection")) },
      { id: "prompts", label: "Prompts", icon: MessageSquareText, Content: onDemand(() => import("./PromptsSection")) },
      { id: "notes", label: "Notes", icon: StickyNote, Content: onDemand(() => import("./NotesSection")) },
    ],
  },
  {
    title: "Tools",
    sections: [
      { id: "servers", label: "Servers", icon: Server, Content: onDemand(() => import("./ServersSection")) },
      { id: "scripts", label: "Scripts", icon: FileCode, Content: onDemand(() => import("./ScriptsSection")) },
      { id: "packages", label: "Packages", icon: Package, Content: onDemand(() => import("./PackagesSection")) },
      {
        id: "remembered",
        label: "Remembered sites",
        icon: Bookmark,
        Content: onDemand(() => import("./RememberedSection")),
      },
    ],
  },
  {
    title: "Safety and data",
    sections: [
      {
        id: "permissions",
        label: "Permissions",
        icon: KeyRound,
        pages: ["clients", "grants", "sites"],
        Content: onDemand(() => import("./PermissionsSection")),
      },
      { id: "activity", label: "Activity", icon: History, Content: onDemand(() => import("./ActivitySection")) },
      { id: "files", label: "Files", icon: Files, Content: onDemand(() => import("./FilesSection")) },
      { id: "privacy", label: "Privacy", icon: ShieldCheck, Content: onDemand(() => import("./PrivacySection")) },
      { id: "backup", label: "Backup", icon: Archive, Content: onDemand(() => import("./BackupSection")) },
    ],
  },
];
