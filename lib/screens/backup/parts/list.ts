import type { Part } from "../part";
import { chatsPart } from "./chats";
import { argumentsPart, notesPart, promptsPart, recipesPart, rolesPart, scriptsPart, suitesPart } from "./lists";
import { packagesPart } from "./packages";
import { permissionsPart, waitingPart } from "./permissions";
import { schedulesPart } from "./schedules";
import { modelsPart, serversPart, settingsPart } from "./settings";
import { viewsPart } from "./views";

/** All that a backup holds. Whatever else Tabwire stores belongs in `LEFT_OUT`, and a test sees to that. */
export const PARTS: Part[] = [
  settingsPart,
  modelsPart,
  permissionsPart,
  rolesPart,
  promptsPart,
  notesPart,
  scriptsPart,
  recipesPart,
  packagesPart,
  serversPart,
  suitesPart,
  argumentsPart,
  waitingPart,
  chatsPart,
  viewsPart,
  schedulesPart,
];

export const STORED_KEYS = PARTS.filter(({ tables }) => !tables).map(({ id }) => id);

/** By storage key or database name. A backup holds no secret, and nothing that Tabwire gathers by itself. */
export const LEFT_OUT: Record<string, string> = {
  apiKeys: "API keys",
  serverTokens: "servers' tokens",
  serverSignIns: "sign-ins to servers",
  activity: "the activity log",
  files: "downloads and other files",
  draft: "your unsent message",
  remembered: "remembered sites",
  "script-errors": "scripts' errors",
  profile: "this profile's ID",
  welcomed: "the record of the first run",
  "reloaded-for": "the record of the last update",
};
