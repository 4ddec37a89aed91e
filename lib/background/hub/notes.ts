import { type Note, SAVE_NOTE_TOOL, savedNotes } from "../../data/notes/stored";
import { type Installed, packages, patternsOf, switchedOn } from "../../data/packages/stored";
import { recipes, type StoredRecipe } from "../../data/recipes/stored";
import { CHAT_ID } from "../../shared/policy/permissions";
import { NOTES_KEY, SAVED_NOTES_KEY } from "../../shared/protocol/contract";
import { MAX_NOTES_LENGTH } from "../../shared/protocol/limits";
import { toolNameOf } from "../../shared/recipes/recipe";
import { coversSite } from "../../shared/user-scripts/patterns";
import { shorten } from "../../shared/util/format";
import type { JsonObject } from "../../shared/util/json";
import { type Entry, toListed } from "./catalog";
import type { Caller } from "./client";
import type { Hub } from "./hub";
import type { Source } from "./source";

/** Reading a script's header takes a pass over all of it. */
const patterns = new WeakMap<Installed, string[]>();

function isOn(installed: Installed, origin: string): boolean {
  if (!patterns.has(installed)) patterns.set(installed, patternsOf(installed));
  return !!patterns.get(installed)?.some((pattern) => coversSite(pattern, origin));
}

const tidy = (texts: (string | undefined)[]): string[] => [
  ...new Set(texts.flatMap((text) => (text?.trim() ? shorten(text.trim(), MAX_NOTES_LENGTH) : []))),
];

/** What packages, MCP servers and the person's saved notes say of how to use tools and sites, for one answer to a client. */
export class Notes {
  readonly #listed = new Set<Source>();

  private constructor(
    private readonly installed: Installed[],
    private readonly packaged: StoredRecipe[],
    private readonly saved: Note[],
    /** The chat sends saved notes as the person's own, so it gets them apart from what others wrote. */
    private readonly isForChat: boolean,
  ) {}

  static async load({ gate }: Hub, { client }: Caller): Promise<Notes> {
    const [installed, stored, saved] = await Promise.all([packages.load(), recipes.load(), savedNotes.load()]);
    return new Notes(
      switchedOn(installed.value),
      stored.value.filter((recipe) => recipe.package),
      saved.value.filter(({ origin }) => gate.sees(client.id, origin)),
      client.id === CHAT_ID,
    );
  }

  /** Those of a site, whether or not it has tools. */
  onSite(origin: string): string[] {
    const saved = this.isForChat ? [] : this.saved.filter((note) => note.origin === origin);
    const packaged = this.installed.filter((one) => isOn(one, origin));
    return tidy([...packaged.map(({ notes }) => notes), ...saved.map(({ text }) => text)]);
  }

  of({ source, address }: Entry): string[] {
    if (source.origin) return tidy([source.instructions, ...this.onSite(source.origin)]);
    const owner = this.packaged.find((recipe) => toolNameOf(recipe) === address)?.package;
    return tidy([this.installed.find(({ name }) => name === owner)?.notes]);
  }

  /** A tool as it is listed. A site can have a thousand, so only its first carries the notes. */
  list(entry: Entry): JsonObject {
    const listed = toListed(entry);
    const withMeta = (key: string, notes: unknown[]): JsonObject =>
      notes.length ? { ...listed, _meta: { ...(listed._meta as JsonObject), [key]: notes } } : listed;
    if (this.isForChat && entry.address === SAVE_NOTE_TOOL) return withMeta(SAVED_NOTES_KEY, this.saved);
    if (this.#listed.has(entry.source)) return listed;
    if (entry.source.origin) this.#listed.add(entry.source);
    return withMeta(NOTES_KEY, this.of(entry));
  }

  /** The `notes` member of a result that introduces these tools, or this site. */
  beside(entries: Entry[], origin?: string): JsonObject {
    const all = [
      ...entries.flatMap((entry) =>
        this.of(entry).map((text) => ({ site: entry.source.origin || entry.address, text })),
      ),
      ...(origin ? this.onSite(origin).map((text) => ({ site: origin, text })) : []),
    ];
    const notes = [...new Map(all.map((note) => [note.text, note])).values()];
    return notes.length ? { notes } : {};
  }
}
