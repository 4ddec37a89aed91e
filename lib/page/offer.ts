import type { Item, ItemKind, Via } from "../protocol/frame";
import { MAX_DEFINITION_BYTES } from "../protocol/limits";

/** Kept from before the page runs: some libraries replace these. */
export const { parse, stringify } = JSON;

const OFFER_CHUNK = 2_000_000;
const KEPT_PROBLEMS = 50;

const problems = new Map<string, Item>();
const serialized = new WeakMap<Item, string>();
let sent = new Map<string, string>();
let announce: (() => void) | undefined;
let announced = false;

/** Counts changes, so that a request can tell whether it made any. */
export let revision = 0;

export function onOfferChange(listener: () => void): void {
  announce = listener;
}

export function offerChanged(): void {
  revision++;
  if (announced) return;
  announced = true;
  announce?.();
}

export const messageOf = (error: unknown): string => {
  try {
    const { message } = (error ?? {}) as Error;
    return typeof message === "string" ? message : typeof error === "object" ? stringify(error) : String(error);
  } catch {
    return "The page threw a value that can't be shown.";
  }
};

export function reportProblem(name: string, via: Via, error: unknown): void {
  const text = messageOf(error).slice(0, 500);
  if (problems.get(name)?.error === text) return;
  if (problems.size >= KEPT_PROBLEMS) problems.delete(problems.keys().next().value as string);
  problems.set(name, { kind: "problem", name, via, error: text });
  offerChanged();
}

function serialize(item: Item): string {
  let json = serialized.get(item);
  if (json) return json;
  const { kind, name, via } = item;
  try {
    json = stringify(item);
    // The hub holds the exact limit; this only keeps a huge definition off the wire.
    if (json.length > 2 * MAX_DEFINITION_BYTES) throw new Error("Its definition is over the limit of 256 kB.");
  } catch (error) {
    json = stringify({ kind, name: name.slice(0, 2048), via, error: messageOf(error) });
  }
  serialized.set(item, json);
  return json;
}

/** What changed since the last pull, as the JSON of an `Offer`. */
export function takeOffer(offered: Item[], fromNothing: boolean, supplied: boolean): string {
  if (fromNothing) sent = new Map();
  const items = new Map([...offered, ...problems.values()].map((item) => [`${item.kind} ${item.name}`, item]));

  const put: string[] = [];
  const drop: [ItemKind, string][] = [];
  let size = 0;
  for (const key of sent.keys()) {
    if (items.has(key)) continue;
    const space = key.indexOf(" ");
    drop.push([key.slice(0, space) as ItemKind, key.slice(space + 1)]);
    sent.delete(key);
  }
  for (const [key, item] of items) {
    const json = serialize(item);
    if (sent.get(key) === json) continue;
    sent.set(key, json);
    put.push(json);
    size += json.length;
    if (size > OFFER_CHUNK) break;
  }
  const more = size > OFFER_CHUNK;
  announced = false;
  if (more) offerChanged();
  return `{"put":[${put}],"drop":${stringify(drop)},"more":${more},"supplied":${supplied}}`;
}
