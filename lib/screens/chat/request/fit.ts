import type { ModelMessage } from "ai";
import { tokensInText } from "../../../shared/util/tokens";
import { type Call, callsOf, type Message } from "../format";
import { modelMessagesOf, tokensOf } from "./messages";
import { replaces, showsPage } from "./outdated";
import { summaryMessage, summaryOf } from "./summary";

/** Replaced results shrink together once they come to this, which is about three full snapshots. */
const MAX_REPLACED_TOKENS = 12_000;
/** A screenshot is few tokens but many bytes, so it counts as a snapshot does. */
const SCREENSHOT_TOKENS = 4000;
/** Shares of the room: for one message, for all summaries, and what a full history is brought down to. */
const SHARE = { message: 1 / 2, summaries: 1 / 5, afterSummary: 1 / 2 };
/** For the opening lines of the summaries before and after the request. */
const SUMMARY_INTRO_TOKENS = 100;
const MIN_PIECE_CHARACTERS = 200;

export interface History {
  messages: ModelMessage[];
  tokens: number;
  /** How many of the chat's messages went as a summary, or not at all. */
  leftOut: number;
  /** Of each message that went in full: how many characters of each attachment or result. */
  limits: Map<Message, number>;
}

interface Entry {
  message: Message;
  /** The characters that each of its results or attachments may take. */
  limit: number;
  /** A message goes in full, or else as its summary. */
  sent: ModelMessage[] | string;
  tokens: number;
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);
const tokensIn = (entries: Entry[]): number => sum(entries.map(({ tokens }) => tokens));
const isSummary = ({ sent }: Entry): boolean => typeof sent === "string";

function inFull(message: Message, limit: number, shrunk?: Set<Call>): Entry {
  const sent = modelMessagesOf(message, limit, shrunk);
  return { message, limit, sent, tokens: tokensOf(sent) };
}

/** A message with its results or attachments cut until it fits `room`. What someone wrote is never cut. */
function cutToFit(message: Message, room: number): Entry {
  const pieces = message.kind === "user" ? message.attachments.length : message.calls.length;
  let limit = (room * 3) / Math.max(1, pieces);
  for (;;) {
    const entry = inFull(message, Math.max(MIN_PIECE_CHARACTERS, Math.floor(limit)));
    if (entry.tokens <= room || !pieces || limit <= MIN_PIECE_CHARACTERS) return entry;
    limit *= (0.95 * room) / entry.tokens;
  }
}

/** Summarises the oldest of `entries` until `excess` tokens are saved, and keeps the summaries within `room`. */
function summarise(entries: Entry[], excess: number, room: number): void {
  let saved = 0;
  for (const entry of entries.filter((one) => !isSummary(one))) {
    if (saved >= excess) break;
    const sent = summaryOf(entry.message);
    const tokens = tokensInText(JSON.stringify(sent));
    saved += entry.tokens - tokens;
    Object.assign(entry, { sent, tokens });
  }
  const summaries = entries.filter(isSummary);
  let over = tokensIn(summaries) - room;
  // The summaries of the person's own messages are dropped last.
  for (const entry of summaries.toSorted(
    (a, b) => Number(a.message.kind === "user") - Number(b.message.kind === "user"),
  )) {
    if (over <= 0) break;
    over -= entry.tokens;
    Object.assign(entry, { sent: "", tokens: 0 });
  }
}

function messagesOf(entries: Entry[]): ModelMessage[] {
  const messages: ModelMessage[] = [];
  const summaries: string[] = [];
  for (const { sent } of entries) {
    if (typeof sent === "string") summaries.push(sent);
    else messages.push(...summaryMessage(summaries.splice(0)), ...sent);
  }
  return messages;
}

const weightOf = ({ result }: Call): number =>
  sum((result?.content ?? []).map((part) => (part.type === "text" ? tokensInText(part.text) : SCREENSHOT_TOKENS)));

/**
 * What the model is sent, in about `room` tokens. A step goes whole or as a summary, so a call always has its result.
 * The newest message and the request that it answers always go in full, even if they alone pass the room.
 *
 * A provider charges far less for the start of a request that it has seen. So the chat is replayed from its first
 * message, which makes each step decide as those before it did, and it is pruned seldom and by much.
 */
export function historyOf(all: Message[], room: number): History {
  const entries: Entry[] = [];
  const shrunk = new Set<Call>();
  let current: Call[] = [];
  let replaced: Call[] = [];
  let request: Entry | undefined;
  const usable = room - SUMMARY_INTRO_TOKENS;

  for (const message of all) {
    const taken = message.kind === "step" ? (request?.tokens ?? 0) : 0;
    const newest = cutToFit(message, Math.min(room * SHARE.message, usable * (1 - SHARE.summaries) - taken));
    entries.push(newest);
    if (message.kind !== "step") request = newest;
    for (const call of callsOf(message).filter(showsPage)) {
      const outdated = current.filter((earlier) => replaces(call, earlier));
      replaced.push(...outdated);
      current = [...current.filter((earlier) => !outdated.includes(earlier)), call];
    }

    const isFull = tokensIn(entries) > usable;
    if (isFull || sum(replaced.map(weightOf)) >= MAX_REPLACED_TOKENS) {
      for (const call of replaced) shrunk.add(call);
      for (const entry of entries)
        if (!isSummary(entry) && callsOf(entry.message).some((call) => replaced.includes(call)))
          Object.assign(entry, inFull(entry.message, entry.limit, shrunk));
      replaced = [];
    }
    if (!isFull) continue;
    const older = entries.filter((entry) => entry !== newest && entry !== request);
    const left = usable - (tokensIn(entries) - tokensIn(older));
    summarise(older, tokensIn(entries) - usable * SHARE.afterSummary, Math.min(left, usable * SHARE.summaries));
  }
  const messages = messagesOf(entries);
  const limits = new Map(entries.filter((entry) => !isSummary(entry)).map(({ message, limit }) => [message, limit]));
  return { messages, tokens: tokensOf(messages), leftOut: entries.length - limits.size, limits };
}
