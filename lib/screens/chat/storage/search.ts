import { fold, searchWords } from "../../../shared/search/words";
import { head } from "../../../shared/util/format";
import { type ChatHead, callsOf, type Message } from "../format";
import { getChat } from "./database";

export interface Found {
  head: ChatHead;
  /** The passage that matched, unless the title did. */
  excerpt?: string;
}

const EXCERPT_BEFORE = 24;
const EXCERPT_LENGTH = 120;

const wordsOf = (message: Message): string[] => [
  message.kind === "command" ? "" : message.text,
  ...(message.kind === "user" ? message.attachments.map(({ name }) => name) : []),
  ...callsOf(message).map(({ label, origin = "" }) => `${label} ${origin}`),
];

/** A search over what was said. It reads each chat once, so keep it for as long as the person is typing. */
export function createSearch(): (heads: ChatHead[], query: string) => Promise<Found[]> {
  const texts = new Map<string, Promise<string>>();

  function textOf({ id, updatedAt }: ChatHead): Promise<string> {
    const key = `${id} ${updatedAt}`;
    const text =
      texts.get(key) ??
      getChat(id).then(
        (chat) => (chat?.messages.flatMap(wordsOf).join(" ") ?? "").normalize("NFKC").replace(/\s+/g, " "),
        // A chat that can't be read is still found by its title, and says why when it is opened.
        () => "",
      );
    texts.set(key, text);
    return text;
  }

  return async (heads, query) => {
    const words = searchWords(query);
    const found: Found[] = [];
    for (const one of heads) {
      const wanted = words.filter((word) => !fold(one.title).includes(word));
      const text = wanted.length ? await textOf(one) : "";
      const folded = fold(text);
      if (!wanted.every((word) => folded.includes(word))) continue;
      const start = Math.max(0, folded.indexOf(wanted[0] ?? "") - EXCERPT_BEFORE);
      const excerpt = `${start ? "…" : ""}${head(text.slice(start), EXCERPT_LENGTH).toWellFormed()}`;
      found.push({ head: one, excerpt: excerpt || undefined });
    }
    return found;
  };
}
