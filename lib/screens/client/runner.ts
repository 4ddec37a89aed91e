import type { Progress } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { type Outcome, outcomeOf } from "../../shared/calls/outcome";
import { ISSUES_KEY } from "../../shared/protocol/contract";
import { createStore, type Store } from "../../shared/util/store";
import type { HubResult } from "../results/parts";
import { checkDraft, type Issue, withoutIssuesAt } from "../schema-form/issues";
import type { Shape } from "../schema-form/shape";
import type { CallOptions } from "./connection";
import { outcomeOfError } from "./errors";

export type RunState =
  | { phase: "running"; startedAt: number; progress?: Progress }
  | { phase: "ended"; startedAt: number; ms: number; outcome: Outcome; result?: HubResult };

export interface RunnerState {
  /** The arguments as typed so far. */
  draft: unknown;
  issues: Issue[];
  /** Counts refused attempts, so that a screen can move to the first issue after each. */
  refusals: number;
  run?: RunState;
}

export type Perform = (args: Record<string, unknown>, options: CallOptions) => Promise<HubResult>;

/** One entry's arguments and last run. It lives outside React, so leaving a screen loses neither. */
export interface Runner extends Store<RunnerState> {
  /** `path` says which part changed; issues there are cleared. */
  edit(draft: unknown, path?: string[]): void;
  start(shape: Shape, perform: Perform): Promise<void>;
  cancel(): void;
  /** Drops the last run, if it has ended. */
  forget(): void;
}

const HubIssues = z.array(z.object({ path: z.array(z.coerce.string()), message: z.string() }));

export function createRunner(draft: unknown): Runner {
  const store = createStore<RunnerState>({ draft, issues: [], refusals: 0 });
  let stop: AbortController | undefined;

  const report = (issues: Issue[]): void =>
    store.update({ issues, refusals: store.get().refusals + Number(issues.length > 0) });

  async function start(shape: Shape, perform: Perform): Promise<void> {
    if (store.get().run?.phase === "running") return;
    const issues = checkDraft(shape, store.get().draft);
    report(issues);
    // The last result goes too, or it would pass for the answer to this attempt.
    if (issues.length) return store.update({ run: undefined });

    stop = new AbortController();
    const { signal } = stop;
    const startedAt = Date.now();
    const timing = () => ({ startedAt, ms: Date.now() - startedAt });
    store.update({ run: { phase: "running", startedAt } });
    let settled = false;
    const onProgress = (progress: Progress): void => {
      if (!settled) store.update({ run: { phase: "running", startedAt, progress } });
    };
    try {
      const result = await perform(JSON.parse(JSON.stringify(store.get().draft ?? {})), { signal, onProgress });
      store.update({ run: { phase: "ended", ...timing(), result, outcome: outcomeOf({ content: [], ...result }) } });
      report(HubIssues.safeParse(result._meta?.[ISSUES_KEY]).data ?? []);
    } catch (error) {
      store.update({ run: { phase: "ended", ...timing(), outcome: outcomeOfError(error) } });
    } finally {
      settled = true;
    }
  }

  return {
    get: store.get,
    subscribe: store.subscribe,
    edit: (next, path = []) => store.update({ draft: next, issues: withoutIssuesAt(store.get().issues, path) }),
    start,
    forget() {
      if (store.get().run?.phase === "ended") store.update({ run: undefined, issues: [] });
    },
    cancel() {
      if (store.get().run?.phase === "running") stop?.abort("Cancelled by the person.");
    },
  };
}

const KEPT_RUNNERS = 30;

/** Gives each key its runner. A result can be 16 MB, so only the ones used last are kept. */
export function createRunners(): (key: string, firstDraft: () => unknown) => Runner {
  const runners = new Map<string, Runner>();
  return (key, firstDraft) => {
    const runner = runners.get(key) ?? createRunner(firstDraft());
    runners.delete(key);
    for (const [oldKey, old] of runners)
      if (runners.size >= KEPT_RUNNERS && old.get().run?.phase !== "running") runners.delete(oldKey);
    runners.set(key, runner);
    return runner;
  };
}
