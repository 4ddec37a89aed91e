import { viewKeyOf } from "../../../data/views/key";
import { PERSON_ID } from "../../../shared/policy/decide";
import { CHAT_ID } from "../../../shared/policy/permissions";
import { traitsOf } from "../../../shared/tools/traits";
import { hashHex } from "../../../shared/util/hash";
import { turnsOf } from "../edits";
import { type Call, type Chat, callsOf } from "../format";

/** Gives a form an ID before it is sent. The hub's own would come only with the answers, too late to draw it. */
export const withFormId = (name: string, args: Call["arguments"]): Call["arguments"] =>
  name === "present_form" ? { ...args, scene_id: args.scene_id ?? `form-${hashHex(JSON.stringify(args))}` } : args;

function viewIdOf({ name, arguments: args, state, result }: Call): unknown {
  if (!traitsOf(name)?.view || state === "skipped" || (state === "answered" && result?.isError)) return undefined;
  return result?.structuredContent?.scene_id ?? withFormId(name, args).scene_id;
}

/**
 * The key of the view to draw under each call. A view is drawn once: where it was last drawn anew, or first used in
 * a later turn. So it stays put while the model patches it and waits on it.
 */
export function placeViews({ id, messages }: Pick<Chat, "id" | "messages">): Map<Call, string> {
  const places = new Map<string, Call>();
  for (const turn of turnsOf(messages)) {
    const placed = new Set<string>();
    for (const message of turn)
      for (const call of callsOf(message)) {
        const viewId = viewIdOf(call);
        if (typeof viewId !== "string") continue;
        const key = viewKeyOf(message.kind === "command" ? PERSON_ID : CHAT_ID, id, viewId);
        if (!placed.has(key) || traitsOf(call.name)?.view === "draws") places.set(key, call);
        placed.add(key);
      }
  }
  return new Map([...places].map(([key, call]) => [call, key]));
}
