import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { sendErrand } from "../../../data/storage/errands";
import { MAX_FINDS } from "../../../shared/protocol/find-tools";
import { appsSettled } from "../../client/app-arrivals";
import { ModelFailure, noModel } from "../../models/failure";
import type { StepToolCall } from "../../models/reply";
import { currentModel } from "../../models/settings";
import { chatHub } from "../calls/hub";
import { type ChatTask, newCall, paramsOf, refusal, runCalls, type Send } from "../calls/send";
import { withLastStep } from "../edits";
import type { Call, Status } from "../format";
import { budgetOf } from "../request/budget";
import { narrowFinds } from "../request/found-tools";
import { instructionsFor, notesMessage } from "../request/instructions";
import { type Offer, offerFor, toolsToSend, withAskedTab } from "../request/offer";
import { savedNotesMessage } from "../request/saved-notes";
import { allowedTools, FIND_TOOLS, type Scope } from "../request/scope";
import { allRoles, roles } from "../settings/roles";
import { ask } from "./ask";

export const MAX_STEPS = 25;

/** By chat: the tools of its last request. A provider's cache is gone before long, so this isn't stored. */
const lastOffers = new Map<string, Offer>();

/** The person's choice as it is now: they can change it while the chat runs. */
function scopeOf(task: ChatTask, tabId: number | undefined): Scope {
  const { selection, roleId } = task.chat();
  const role = allRoles(roles.get().value).find(({ id }) => id === roleId);
  // Going on without it would widen the chat to every tool.
  if (roleId && !role) throw new Error("This chat's role no longer exists. Choose another under the box.");
  return { selection, role, tabId };
}

function callOf(
  { id, name, unlisted, ...given }: StepToolCall,
  allowed: Tool[],
  listed: Tool[],
  tabs: { asked?: number; byDefault?: number },
): Call {
  const tool = listed.find((one) => one.name === name);
  // A model may call a tool that it knows only by name.
  const { arguments: args, error } = tool && unlisted ? { arguments: unlisted, error: undefined } : given;
  const call = newCall(id, name, tool ? withAskedTab(tool, args, tabs.asked, tabs.byDefault) : args, tool);
  if (error) return { ...call, state: "answered", result: refusal(tool ? "invalid_arguments" : "unknown_tool", error) };
  if (tool && (name === FIND_TOOLS || allowed.includes(tool))) return call;
  const gone = `${name} is not among your tools now, so nothing ran. Use those that you have now.`;
  return { ...call, state: "answered", result: refusal("unknown_tool", gone) };
}

function senderOf(task: ChatTask, allowed: Tool[], scope: Scope): (call: Call) => Send {
  return (call) => async (options) => {
    const params = paramsOf(task.chat(), call);
    if (call.name !== FIND_TOOLS) return chatHub().callTool(params, options);
    const found = await chatHub().callTool({ ...params, arguments: { ...call.arguments, limit: MAX_FINDS } }, options);
    return narrowFinds(found, call.arguments, allowed, scope);
  };
}

/** One request to the model, then its calls. Gives the chat's status if that ends the answer. */
async function takeStep(task: ChatTask, tabId: number | undefined): Promise<Status | undefined> {
  const hub = chatHub();
  await appsSettled();
  const [model] = await Promise.all([currentModel(), hub.refresh(), roles.load()]);
  if (!model) throw noModel();
  const scope = scopeOf(task, tabId);
  const allowed = allowedTools(hub.get().tools, scope);
  const finder = hub.get().tools.find(({ name }) => name === FIND_TOOLS);
  const { id, messages } = task.chat();
  const budget = budgetOf(model);
  const offer = offerFor({ allowed, finder, messages, scope, budget, last: lastOffers.get(id) });
  lastOffers.set(id, offer);
  const tools = toolsToSend(offer);

  const notes = [
    ...savedNotesMessage(task.chat(), tools, hub.get().tools, budget),
    ...notesMessage(tools, hub.get().tools, budget),
  ];
  const system = instructionsFor(scope, tools, allowed, budget);
  const reply = await ask(task, model, { system, tools, allowed, notes, budget });

  const [byDefault] = reply.toolCalls.length ? await Promise.all([sendErrand("defaultTabId"), roles.load()]) : [];
  const listed = hub.get().tools;
  const scopeNow = scopeOf(task, tabId);
  const stillAllowed = allowedTools(listed, scopeNow);
  const calls = reply.toolCalls.map((call) => callOf(call, stillAllowed, listed, { asked: tabId, byDefault }));
  const usage = { input: reply.usage.inputTokens, output: reply.usage.outputTokens };
  task.change((chat) => withLastStep(chat, () => ({ wire: reply.messages, usage, calls })));
  if (calls.length) {
    await runCalls(task, calls, senderOf(task, stillAllowed, scopeNow));
    return undefined;
  }

  if (reply.finishReason === "length") return { kind: "cut" };
  if (reply.finishReason === "content-filter")
    throw new ModelFailure("refused", "The provider's content filter stopped this answer.", "Word it another way.");
  const last = task.chat().messages.at(-1);
  if (last?.kind === "step" && !last.text.trim())
    throw new ModelFailure("refused", `${model.model} gave an empty answer.`, "Try again, or choose another model.");
  return { kind: "idle" };
}

/** Lets the model work on the chat until it has answered, failed, been stopped or used its steps. */
export async function answer(task: ChatTask, tabId: number | undefined): Promise<Status> {
  try {
    for (let step = 0; step < MAX_STEPS; step++) {
      const status = await takeStep(task, tabId);
      if (status) return status;
      task.signal.throwIfAborted();
    }
    return { kind: "capped" };
  } catch (error) {
    if (task.signal.aborted || !(error instanceof ModelFailure)) throw error;
    return { kind: "failed", cause: error.kind, message: error.message, cure: error.cure };
  }
}
