import { currentNumber, type View } from "../../../data/views/database";
import { handOverView } from "../../../data/views/edits";
import { viewKeyOf } from "../../../data/views/key";
import { CHAT_ID } from "../../../shared/policy/permissions";
import { readVersion } from "../../views/open-view";
import { attach, draft, editDraft } from "../composer/draft";
import { startChat } from "./open-chat";

const SAMPLE_ITEMS = 20;

/** A model needs the shape of a table or a chart's data to patch it, and not all of the data. */
function sampled(name: string, value: unknown): unknown {
  if (!["rows", "values"].includes(name) || !Array.isArray(value) || value.length <= SAMPLE_ITEMS) return value;
  return [
    ...value.slice(0, SAMPLE_ITEMS),
    `${value.length - SAMPLE_ITEMS} more are left out here. Don't replace this list.`,
  ];
}

/** Starts a chat that owns the view, with its source attached to the message. Gives the view's new key. */
export async function bringIntoChat({ key: oldKey, sceneId }: View): Promise<string> {
  const id = crypto.randomUUID();
  const view = await handOverView(oldKey, viewKeyOf(CHAT_ID, id, sceneId), { id: CHAT_ID, name: "Chat" });
  const { title, elements } = await readVersion(view.key, currentNumber(view));
  const source = JSON.stringify({ scene_id: sceneId, title, elements }, sampled);
  const text = `A saved view, which is yours to change with update_view or show under its scene_id:\n${source}`;
  startChat(undefined, { id, read: view.read });
  // The message may yet be sent from another chat.
  editDraft({ origins: [...new Set([...draft.get().origins, ...view.read])] });
  await attach(() => [{ kind: "text", name: title, origin: view.read[0], text }]);
  return view.key;
}
