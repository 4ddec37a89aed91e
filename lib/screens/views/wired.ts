import type { CallToolResult, Progress } from "@modelcontextprotocol/sdk/types.js";
import type { View } from "../../data/views/database";
import type { Input, WiredCall } from "../../data/views/elements";
import { draftOf, type Entries } from "../../data/views/entries";
import { chatInKey } from "../../data/views/key";
import { problemWithAnswer } from "../../data/views/values";
import { type Outcome, outcomeOf } from "../../shared/calls/outcome";
import { BUTTON_KEY, ERROR_KEY, type ErrorCode, isRecipe } from "../../shared/protocol/contract";
import { fillArguments, type Path } from "../../shared/recipes/placeholders";
import { messageOf } from "../../shared/util/errors";
import type { JsonObject } from "../../shared/util/json";
import { createStore } from "../../shared/util/store";
import { outcomeOfError } from "../client/errors";
import { personHub } from "../client/person";

export interface ButtonRun {
  /** Present while it runs. */
  stop?(): void;
  progress?: Progress;
  result?: CallToolResult;
  outcome?: Outcome;
}

/** Each button's last run. It is kept here, so that leaving the view neither loses it nor allows a second at once. */
export const buttonRuns = createStore<Record<string, ButtonRun>>({});

export const runKeyOf = (view: View, id: string, call: WiredCall): string => JSON.stringify([view.key, id, call]);

/** The arguments as they would be sent now, or why they can't be. */
export function argumentsOf(
  call: WiredCall,
  inputs: Input[],
  entries: Entries,
): { args?: JsonObject; problem?: string } {
  function lookUp([, ...path]: Path): unknown {
    const input = inputs.find(({ id }) => id === path.join("."));
    if (!input) return undefined;
    const value = draftOf(entries, input);
    const problem = problemWithAnswer(input, value);
    if (problem) throw new Error(`${input.label}: ${problem}`);
    return value ?? undefined;
  }
  // A backup can hold a button that no hub has checked.
  if (!call.origin && !isRecipe(call)) return { problem: "This button names no site or recipe." };
  try {
    // With an origin, they are filled as plain data, as a site's tool takes them.
    return { args: fillArguments({ origin: "view", tool: call.name, arguments: call.arguments ?? {} }, lookUp) };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

/** Calls a button's tool as the client that drew the view. Gives `ok`, `tool_error`, `unknown` or the hub's error code. */
export async function runButton(runKey: string, view: View, call: WiredCall, args: JsonObject): Promise<string> {
  const show = (run: ButtonRun): void => buttonRuns.update({ [runKey]: run });
  const abort = new AbortController();
  const stop = (): void => abort.abort();
  const { key, client, read } = view;
  const { origin, name, listedAs } = call;
  const _meta = { [BUTTON_KEY]: { client, view: key, chat: chatInKey(key), read, origin, name } };
  show({ stop });
  try {
    // Listing makes the hub connect its servers and look for forms.
    await personHub().refresh();
    const result = await personHub().callTool(
      { name: (origin && listedAs) || name, arguments: args, _meta },
      { signal: abort.signal, onProgress: (progress) => show({ stop, progress }) },
    );
    const code = result._meta?.[ERROR_KEY] as ErrorCode | undefined;
    const outcome = outcomeOf(result);
    show({ result, outcome });
    return code ?? (result.isError ? "tool_error" : outcome.status === "done" ? "ok" : "unknown");
  } catch (error) {
    show({ outcome: outcomeOfError(error) });
    return "unknown";
  }
}
