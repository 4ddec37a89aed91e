import Papa from "papaparse";
import { readBlob } from "../../data/files/database";
import { type Outcome, outcomeOf } from "../../shared/calls/outcome";
import { fileIdOf, fileLinksOf } from "../../shared/files/link";
import { messageOf } from "../../shared/util/errors";
import type { Store } from "../../shared/util/store";
import { createStore } from "../../shared/util/store";
import type { CallOptions } from "../client/connection";
import { personHub } from "../client/person";
import type { OpenTab } from "../client/tabs";
import type { Draft } from "./draft";
import { draftOf } from "./draft";
import { pointAt } from "./pointing";

/** `read_table`'s arguments. */
type TableChoice = { ref?: string; near?: string; next?: string };

export interface TableRead {
  name: string;
  columns: string[];
  rows: string[][];
  unread: Outcome["unread"];
}

interface SaverState {
  choice: TableChoice;
  /** The page on which the table began. */
  url: string;
  read?: TableRead;
  busy?: { with: "pointing" | "reading"; count?: number };
  problem?: string;
}

async function readTable(tabId: number, choice: TableChoice, options: CallOptions): Promise<TableRead> {
  const result = await personHub().callTool({ name: "read_table", arguments: { ...choice, tabId } }, options);
  const { message, unread } = outcomeOf(result);
  const [link] = fileLinksOf(result);
  if (!link) throw new Error(message);
  // Not `readSheet`, which tidies what people have saved. These cells must stay as they are.
  const csv = await (await readBlob(fileIdOf(link.uri) ?? "")).text();
  const [columns = [], ...rows] = Papa.parse<string[]>(csv.slice(0, -2), { delimiter: ",", newline: "\r\n" }).data;
  return { name: link.name.replace(/\.csv$/, ""), columns, rows, unread };
}

/** Takes a person from the table in a tab to all of its rows. */
export class TableSaver {
  readonly state: Store<SaverState>;
  readonly #update: (change: Partial<SaverState>) => void;
  #stop = new AbortController();

  constructor(readonly tab: OpenTab) {
    const store = createStore<SaverState>({ choice: {}, url: tab.url });
    this.state = store;
    this.#update = store.update;
  }

  stop(): void {
    this.#stop.abort();
    this.#update({ busy: undefined });
  }

  async #attempt(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.stop();
    this.#stop = new AbortController();
    const { signal } = this.#stop;
    this.#update({ problem: undefined, busy: { with: "reading" } });
    const problem = await work(signal).then(() => undefined, messageOf);
    if (!signal.aborted) this.#update({ problem, busy: undefined });
  }

  async #read(choice: TableChoice, signal: AbortSignal): Promise<void> {
    const { url } = await chrome.tabs.get(this.tab.id);
    const onProgress = ({ progress }: { progress: number }): void => {
      if (!signal.aborted) this.#update({ busy: { with: "reading", count: progress } });
    };
    this.#update({ busy: { with: "reading" } });
    const read = await readTable(this.tab.id, choice, { signal, onProgress });
    if (!signal.aborted) this.#update({ choice, read, url });
  }

  #point(prompt: string, signal: AbortSignal): ReturnType<typeof pointAt> {
    this.#update({ busy: { with: "pointing" } });
    return pointAt(this.tab.id, prompt, signal);
  }

  /** Without `next`, only what the page shows now. */
  read(next?: string): Promise<void> {
    return this.#attempt((signal) => this.#read({ ...this.state.get().choice, next }, signal));
  }

  pointAtTable(): Promise<void> {
    return this.#attempt(async (signal) => {
      const pointed = await this.#point("Click anywhere in the table", signal);
      if (!pointed) return;
      await this.#read({ ref: pointed.ref, near: pointed.near }, signal);
      await this.#nameLastingly(signal);
    });
  }

  /** The cell that was clicked may say something else tomorrow, so a recipe does better with no name, or a heading's. */
  async #nameLastingly(signal: AbortSignal): Promise<void> {
    const { read } = this.state.get();
    if (!read) return;
    const headings = [read.name, ...read.columns.slice(0, 1)].map((heading) => ({ ref: JSON.stringify(heading) }));
    for (const choice of [{}, ...headings]) {
      const other = await readTable(this.tab.id, choice, { signal }).catch(() => undefined);
      if (signal.aborted) return;
      if (JSON.stringify(other) === JSON.stringify(read)) return this.#update({ choice });
    }
  }

  pointAtNext(): Promise<void> {
    return this.#attempt(async (signal) => {
      const pointed = await this.#point("Click the button that shows more rows", signal);
      if (pointed) await this.#read({ ...this.state.get().choice, next: pointed.ref }, signal);
    });
  }

  /** A recipe that opens the page and reads the table in the same way. */
  toDraft(): Draft {
    const { url, choice, read } = this.state.get();
    const given = Object.entries({ ...choice, name: read?.name }).filter(([, value]) => value !== undefined);
    return draftOf([
      { tool: "open_page", arguments: { url } },
      { tool: "read_table", arguments: Object.fromEntries(given) },
    ]);
  }
}
