import { fold, searchWords } from "../../../shared/search/words";
import { head } from "../../../shared/util/format";
import { partsOf } from "../../results/parts";
import { headlineOf, originOf, stateOf } from "../calls/outcome";
import type { Call } from "../format";
import { type ChatHead, callsOf, type Message } from "../format";
import { getChat } from "./database";

export interface Found {
  head: ChatHead;
  /** The passage that matched, unless the title did. */
  excerpt?: string;
}

const EXCERPT_BEFORE = 24;
const EXCERPT_LENGTH = 120;

function valuesIn(value: unknown): string[] {
  if (typeof value !== "object") return [String(value ?? "")];
  return Object.entries(value ?? {}).flatMap(([key, inner]) => (key === "base64" ? [] : valuesIn(inner)));
}

/** What a call's card shows, open or closed. */
function cardWords(call: Call): string[] {
  const parts = call.result ? partsOf(call.result) : [];
  return [
    ...valuesIn([headlineOf(call), call.title, call.label, originOf(call), stateOf(call).message, call.arguments]),
    ...parts.flatMap((part) => (part.kind === "text" ? part.text : part.kind === "link" ? part.name : [])),
  ];
}

const wordsOf = (message: Message): string[] => [
  message.kind === "command" ? "" : message.text,
  ...(message.kind === "user" ? message.attachments.map(({ name }) => name) : []),
  ...callsOf(message).flatMap(cardWords),
];

/** A search over what was said and done. It reads each chat once, so keep it for as long as the person is typing. */
export function createSearch(): (heads: ChatHead[], query: string) => Promise<Found[]> {
  const texts = new Map<string, Promise<{ text: string; folded: string }>>();

  function textOf({ id, updatedAt }: ChatHead): Promise<{ text: string; folded: string }> {
    const key = `${id} ${updatedAt}`;
    const text =
      texts.get(key) ??
      getChat(id)
        .then(
          (chat) => (chat?.messages.flatMap(wordsOf).join(" ") ?? "").normalize("NFKC").replace(/\s+/g, " "),
          // A chat that can't be read is still found by its title, and says why when it is opened.
          () => "",
        )
        .then((text) => ({ text, folded: fold(text) }));
    texts.set(key, text);
    return text;
  }

  return async (heads, query) => {
    const words = searchWords(query);
    const found: Found[] = [];
    for (const one of heads) {
      const wanted = words.filter((word) => !fold(one.title).includes(word));
      const { text, folded } = wanted.length ? await textOf(one) : { text: "", folded: "" };
      if (!wanted.every((word) => folded.includes(word))) continue;
      const start = Math.max(0, folded.indexOf(wanted[0] ?? "") - EXCERPT_BEFORE);
      const excerpt = `${start ? "…" : ""}${head(text.slice(start), EXCERPT_LENGTH).toWellFormed()}`;
      found.push({ head: one, excerpt: excerpt || undefined });
    }
    return found;
  };
}
