import type { CallToolResult, Tool } from "@modelcontextprotocol/sdk/types.js";
import { CHAT_KEY } from "../../shared/protocol/contract";
import { messageOf } from "../../shared/util/errors";
import { pause, poll } from "../../shared/util/time";
import { chatHub } from "../chat/calls/hub";
import type { Call } from "../chat/format";
import { isCuredInOptions, ModelFailure, noModel } from "../models/failure";
import type { Connection } from "../models/providers";
import { currentConnection } from "../models/settings";
import { requiredCalls } from "./cases";
import { createGrader } from "./grader";
import { runWithModel } from "./model-trial";
import { reloader } from "./reload";
import { hubErrorOf } from "./results";
import { runSmoke } from "./smoke-trial";
import { caseOf, type SavedCase } from "./suites";
import { type SourceKey, toolsFor } from "./tools";
import { newTrial, type Trial, type TrialContext } from "./trial";

/** `mock` and `live` ask the model. `live` and `smoke` call the page. */
export type Mode = "mock" | "live" | "smoke";

export interface Plan {
  /** Names the run to the permissions: Allow on this site lasts for it. */
  id: string;
  mode: Mode;
  cases: SavedCase[];
  /** For each case. */
  runs: number;
  places: SourceKey[];
  /** The tab to load afresh before each trial. */
  reloads?: number;
}

export interface PlanObserver {
  signal: AbortSignal;
  started(saved: SavedCase): void;
  waiting(reason: string | undefined): void;
  finished(saved: SavedCase, trial: Trial): void;
}

const REGISTER_MS = 5000;
/** A page gives no sign that it has registered its last tool. */
const SETTLE_MS = 350;

/** Every later trial would end the same way. */
const endsRun = (error: unknown): boolean =>
  error instanceof ModelFailure &&
  (isCuredInOptions(error.kind) || ["credit", "origin", "rate_limit"].includes(error.kind));

function trialContextFor(
  plan: Plan,
  saved: SavedCase,
  { signal, waiting }: PlanObserver,
): Omit<TrialContext, "grader"> {
  const hub = chatHub();
  async function tools(): Promise<Tool[]> {
    signal.throwIfAborted();
    // A real call may change the tools before `list_changed` arrives. Mock runs skip this, as long lists are slow.
    if (plan.mode !== "mock") await hub.refresh();
    const { status, reason = "Tabwire's background worker did not answer.", tools: listed } = hub.get();
    if (status === "failed") throw new Error(reason);
    return toolsFor(listed, plan.places, [caseOf(saved)]);
  }
  async function send(call: Call, { name }: Tool): Promise<CallToolResult> {
    signal.throwIfAborted();
    const _meta = { [CHAT_KEY]: { id: plan.id, call: call.id, read: saved.read } };
    call.state = "unknown";
    const result = await hub.callTool({ name, arguments: call.arguments, _meta }, { signal });
    const code = hubErrorOf(result);
    const wasRefused = code === "denied" || code === "not_permitted" || code === "approval_void";
    Object.assign(call, wasRefused ? { state: "skipped" } : { state: "answered", result });
    signal.throwIfAborted();
    if (wasRefused) throw new Error(`The call to ${call.label} was not allowed.`);
    return result;
  }
  return { trial: newTrial(), signal, waiting, tools, send };
}

async function modelFor({ mode }: Plan): Promise<Connection | undefined> {
  if (mode === "smoke") return undefined;
  const connection = await currentConnection();
  if (!connection) throw noModel();
  return connection;
}

/** Runs the trials one after another, since they share a page. Rejects when it is stopped or can't go on. */
export async function runPlan(plan: Plan, observer: PlanObserver): Promise<void> {
  const { signal } = observer;
  const model = await modelFor(plan);
  const reload = plan.reloads === undefined ? undefined : await reloader(plan.reloads, signal);
  const grader = createGrader();

  async function runTrial(saved: SavedCase): Promise<void> {
    const one = caseOf(saved);
    const context = { ...trialContextFor(plan, saved, observer), grader };
    observer.started(saved);
    if (reload && (model || requiredCalls(one).length)) {
      await reload();
      await poll(REGISTER_MS, async () => (await context.tools())[0]);
      await pause(SETTLE_MS);
    }
    try {
      await (model ? runWithModel(one, context, model, plan.mode === "live") : runSmoke(one, context));
    } catch (error) {
      const cure = error instanceof ModelFailure ? ` ${error.cure}` : "";
      context.trial.note = signal.aborted ? "It was stopped." : messageOf(error) + cure;
      if (signal.aborted || endsRun(error)) throw error;
    } finally {
      // A trial that was cut short is still shown if it reached the page.
      const isCutShort = context.trial.outcome === "error" && signal.aborted;
      if (!isCutShort || context.trial.calls.some(({ state }) => state !== "skipped"))
        observer.finished(saved, context.trial);
    }
  }

  try {
    for (let round = 0; round < plan.runs; round++) {
      for (const saved of plan.cases) {
        signal.throwIfAborted();
        await runTrial(saved);
      }
    }
  } finally {
    grader.close();
  }
}
