import { z } from "zod";
import { DEFAULT_CALL_SECONDS } from "../../shared/protocol/limits";
import { defineStored } from "./stored";

export const MAX_CALL_SECONDS = 3600;

const DEFAULTS = { callSeconds: DEFAULT_CALL_SECONDS, realInput: true, rememberSites: false };

const Settings = z.object({
  callSeconds: z.int().min(1).max(MAX_CALL_SECONDS).default(DEFAULTS.callSeconds),
  /** Whether page actions may use Chrome's debugger. */
  realInput: z.boolean().default(DEFAULTS.realInput),
  /** A list of sites is browsing history, so only the person turns this on. */
  rememberSites: z.boolean().default(DEFAULTS.rememberSites),
});

export const settings = defineStored({
  key: "settings",
  label: "your settings",
  version: 1,
  schema: Settings,
  initial: DEFAULTS,
});
