import type { RememberedSite } from "../../data/remembered/sites";
import type { LogWriter } from "../log/writer";
import type { Gate } from "../policy/gate";
import type { Catalog } from "./catalog";
import type { CallContext } from "./source";

/** What every connection and every call works with. */
export interface Hub {
  catalog: Catalog;
  gate: Gate;
  log: LogWriter;
  /** Present until the catalog and the permissions have been loaded after the worker's start. */
  starting?: Promise<unknown>;
  /** Connects to the source of a name or URI that is not listed now, if that can be done. */
  reach(address: string, call: CallContext): Promise<void>;
  /** Brings the catalog up to date: checks sleeping frames, connects the servers, and has pages look for forms. */
  refresh(): Promise<void>;
  /** Wakes a tab that Chrome has frozen. Only for a call that was permitted. */
  thaw(tabId: number): Promise<void>;
  rememberedSites(): Promise<RememberedSite[]>;
  /** When a frame of this tab last changed what it offers. */
  changedAt(tabId: number): number;
}

/** What one of the hub's own tools works with. */
export interface ToolContext {
  hub: Hub;
  call: CallContext;
}
