import type { Attachment } from "../format";

/** By app: what it last wanted the model to know. Only the apps of the chat on screen are running. */
const contexts = new Map<object, Attachment>();

/** Replaces what `app` said before. Empty text withdraws it. */
export function setAppContext(app: object, { name, origin }: { name: string; origin: string }, text: string): void {
  if (text) contexts.set(app, { kind: "text", name: `State of the app ${name}`, origin, text });
  else contexts.delete(app);
}

/** Each goes with one message, as its site's data. The chat has then read that site. */
export function takeAppContexts(): Attachment[] {
  const taken = [...contexts.values()];
  contexts.clear();
  return taken;
}
