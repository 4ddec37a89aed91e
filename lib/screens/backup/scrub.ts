import { serverSignIns } from "../../data/servers/sign-ins";
import { serverTokens } from "../../data/servers/stored";
import { isObject } from "../../shared/util/json";
import { apiKeys } from "../models/settings";
import { download } from "../results/download";
import { REMOVED } from "./secrets";

/** Shorter keys are stand-ins for local servers, such as "ollama", which are ordinary words elsewhere. */
const SHORTEST_SECRET = 12;
/** A shorter piece could be a prefix that all keys have, such as "sk-ant-api03-". */
const SHORTEST_PIECE = 16;
/** Text is looked up in blocks of this length. Any piece holds a whole one. */
const BLOCK = SHORTEST_PIECE / 2;

export type Scrub = (text: string) => string;

/** One way in which a secret can be written. */
interface Spelling {
  folded: string;
  isBase64: boolean;
}

/** A name that was made from a sentence is in lower case, with underscores or hyphens. */
const fold = (text: string): string => text.toLowerCase().replaceAll("_", "-");

function spellingsOf(secret: string): Spelling[] {
  const asText = new Set([secret, encodeURIComponent(secret.toWellFormed()), JSON.stringify(secret).slice(1, -1)]);
  const bytes = String.fromCharCode(...new TextEncoder().encode(secret));
  // Base64 spells it in three ways, by where in a file it begins.
  const asBase64 = [0, 1, 2].map((skipped) => btoa(bytes.slice(skipped)).replace(/.?=+$/, ""));
  return [...asText, ...asBase64].map((text) => ({ folded: fold(text), isBase64: !asText.has(text) }));
}

/** A piece gives way to something that keeps a file's base64 readable, and a recipe's or a server's name valid. */
function standIn(length: number, { isBase64 }: Spelling, text: string): string {
  if (isBase64) return REMOVED.padEnd(length, "A");
  return /^[a-z\d_-]+$/.test(text) ? REMOVED.toLowerCase() : REMOVED;
}

/** Removes what is left of a secret that was cut, wrapped or encoded before it was stored. */
function pieceScrub(secrets: string[]): Scrub {
  const places = secrets
    .flatMap(spellingsOf)
    .flatMap((spelling) =>
      Array.from(spelling.folded, (_, offset) => ({
        spelling,
        offset,
        block: spelling.folded.slice(offset, offset + BLOCK),
      })),
    )
    // Some tokens have a long run of one letter, and so do most pictures.
    .filter(({ block }) => new Set(block).size > 2);
  const byBlock = Map.groupBy(places, ({ block }) => block);

  return (text) => {
    let [scrubbed, done] = ["", 0];
    for (let at = 0; at + BLOCK <= text.length; at += BLOCK)
      for (const { spelling, offset } of byBlock.get(fold(text.slice(at, at + BLOCK))) ?? []) {
        const matches = (index: number): boolean => fold(text.charAt(index)) === spelling.folded[index - at + offset];
        let [start, end] = [at, at];
        while (matches(start - 1)) start--;
        while (matches(end)) end++;
        // In JSON, that first letter belongs to an escape such as \n.
        if (text[start - 1] === "\\") start++;
        if (end - start < SHORTEST_PIECE) continue;
        // Two spellings can share a beginning, and then make one piece.
        if (start >= done) scrubbed += text.slice(done, start) + standIn(end - start, spelling, text);
        done = Math.max(done, end);
      }
    return scrubbed + text.slice(done);
  };
}

/** Takes these secrets out of text: whole, in pieces, and where an ellipsis has cut one too short to be a piece. */
export function scrubOf(given: string[]): Scrub {
  const secrets = given.filter(({ length }) => length >= SHORTEST_SECRET).sort((a, b) => b.length - a.length);
  if (!secrets.length) return (text) => text;
  const withoutPieces = pieceScrub(secrets);
  const beginnings = secrets.flatMap((secret) =>
    Array.from({ length: SHORTEST_PIECE - BLOCK }, (_, more) => `${secret.slice(0, BLOCK + more)}…`),
  );
  return (text) => {
    const rest = withoutPieces(secrets.reduce((left, secret) => left.replaceAll(secret, REMOVED), text));
    return rest.includes("…") ? beginnings.reduce((left, cut) => left.replaceAll(cut, `${REMOVED}…`), rest) : rest;
  };
}

/** Takes the saved keys and tokens out of text, since one can be pasted into a chat or a script. */
export async function loadScrub(): Promise<Scrub> {
  const [keys, tokens, signIns] = await Promise.all([apiKeys.load(), serverTokens.load(), serverSignIns.load()]);
  const ofSignIns = signIns.value.flatMap(({ client, access }) => [
    client.client_secret,
    access?.token,
    access?.refreshToken,
  ]);
  const secrets = [...Object.values(keys.value).map(({ key }) => key), ...tokens.value.map(({ token }) => token)];
  return scrubOf([...secrets, ...ofSignIns.filter((secret) => secret !== undefined)]);
}

/** As a replacer for `JSON.stringify`, scrubs a text, or the names of an object's members. */
export function scrubMember(value: unknown, scrub: Scrub): unknown {
  if (typeof value === "string") return scrub(value);
  if (!isObject(value) || Object.keys(value).every((name) => scrub(name) === name)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [scrub(name), inner]));
}

/** A copy of JSON data, fit to be exported. */
export async function withoutSecrets<T>(data: T): Promise<T> {
  const scrub = await loadScrub();
  return JSON.parse(JSON.stringify(data, (_name, value) => scrubMember(value, scrub)));
}

/** For a record of what was said or called, which people pass on. */
export async function downloadWithoutSecrets(fileName: string, text: string): Promise<void> {
  const scrub = await loadScrub();
  download(scrub(fileName), scrub(text));
}
