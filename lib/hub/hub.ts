import type { Catalog } from "./catalog";

/** What every connection and every call works with. */
export interface Hub {
  catalog: Catalog;
  /** Present until the catalog has been rebuilt after the worker's start. */
  starting?: Promise<unknown>;
  /** Drops what sleeping sources can no longer offer. */
  refresh(): Promise<void>;
  callSeconds(): number;
}
