import { z } from "zod";
import { allOf, type Element, type Input, inputsOf, Row } from "./elements";
import { ViewError } from "./errors";
import { KEPT_READ_EVENTS, MAX_TYPED_CHARACTERS, MAX_UNREAD_EVENTS } from "./limits";
import { initialValue, problemWith, problemWithAnswer, typedNumber, Value, type Values, valueIn } from "./values";

const ById = z.record(z.string(), Value);

const ViewEvent = z.object({
  /** Counts from 1 in each view. */
  seq: z.int(),
  type: z.enum(["click", "change", "submit", "decline", "call", "error", "select", "request"]),
  id: z.string().optional(),
  value: Value.optional(),
  answers: ById.optional(),
  /** How a wired button's call ended. What the tool said is for the person alone. */
  outcome: z.string().optional(),
  /** Why an element can't be drawn. */
  message: z.string().optional(),
  /** A chosen row's place in the table's `rows`, and the row itself unless it is large. */
  index: z.int().optional(),
  row: Row.optional(),
  /** What the person asks of the client. */
  text: z.string().optional(),
  /** The version that the person was looking at. */
  version: z.int(),
  time: z.string(),
});
export type ViewEvent = z.infer<typeof ViewEvent>;

/** What the person has entered in one view. */
export const Entries = z.object({
  /** What the inputs show. It never goes to the client. */
  drafts: ById,
  /** What the client may know. Empty for a form, which tells nothing until it is sent. */
  values: ById,
  unread: z.array(ViewEvent),
  read: z.array(ViewEvent),
  lastSeq: z.int(),
  /** A request that the person has yet to send. */
  requestDraft: z.string().optional(),
  /** How the current version's form ended. */
  ended: z.enum(["submit", "decline"]).optional(),
});
export type Entries = z.infer<typeof Entries>;

export const NO_ENTRIES: Entries = { drafts: {}, values: {}, unread: [], read: [], lastSeq: 0 };

export type Action =
  /** An edit that isn't `done`, such as a keystroke, is only kept. */
  | { type: "edit"; id: string; value: Value; done: boolean }
  | { type: "click"; id: string }
  | { type: "select"; id: string; index: number }
  | { type: "request"; text: string; done: boolean }
  | { type: "withdraw"; seq: number }
  | { type: "call"; id: string; outcome: string }
  | { type: "error"; id: string; message: string }
  | { type: "submit" | "decline" };

/** Whether the person now expects the client to go on. */
export const wantsReply = ({ type }: Action | ViewEvent): boolean =>
  ["click", "select", "submit", "decline"].includes(type);

/** The version that the person acts on. */
export interface Shown {
  number: number;
  elements: Element[];
  isForm: boolean;
}

/** What an input holds now. A number's draft is its text as typed, which is read here. */
export function draftOf({ drafts }: Entries, input: Input): Value {
  const draft = valueIn(drafts, input.id);
  if (input.kind === "number" && typeof draft === "string") return typedNumber(draft);
  return draft === undefined ? initialValue(input) : draft;
}

function withEvent(entries: Entries, version: number, event: Omit<ViewEvent, "seq" | "version" | "time">): Entries {
  if (entries.unread.length >= MAX_UNREAD_EVENTS)
    throw new ViewError(
      "view_limit",
      `This was not recorded: the client has yet to collect your last ${MAX_UNREAD_EVENTS} clicks and edits.`,
    );
  const seq = entries.lastSeq + 1;
  const unread = [...entries.unread, { seq, ...event, version, time: new Date().toISOString() }];
  return { ...entries, unread, lastSeq: seq };
}

/** Tells the client an input's value. An invalid one goes as null, so the client never acts on the value before it. */
function publish(entries: Entries, version: number, input: Input): Entries {
  const draft = draftOf(entries, input);
  const value = problemWith(input, draft) ? null : draft;
  if (value === valueIn(entries.values, input.id)) return entries;
  const values = { ...entries.values, [input.id]: value };
  return withEvent({ ...entries, values }, version, { type: "change", id: input.id, value });
}

function rowOf(elements: Element[], { id, index }: { id: string; index: number }): Pick<ViewEvent, "row"> {
  const table = allOf(elements).find((element) => element.id === id);
  const row = table?.kind === "table" ? table.rows[index] : undefined;
  return row && JSON.stringify(row).length <= MAX_TYPED_CHARACTERS ? { row } : {};
}

export function applyAction(entries: Entries, { number, elements, isForm }: Shown, action: Action): Entries {
  if (action.type === "withdraw") return { ...entries, unread: entries.unread.filter(({ seq }) => seq !== action.seq) };
  if (action.type === "request") {
    const { type, text, done } = action;
    return done
      ? { ...withEvent(entries, number, { type, text }), requestDraft: "" }
      : { ...entries, requestDraft: text };
  }
  if (entries.ended) return entries;
  const isFull = entries.unread.length >= MAX_UNREAD_EVENTS;
  if (action.type === "error" || action.type === "call") {
    // Every screen that shows a broken drawing reports it.
    const isKnown = [...entries.read, ...entries.unread].some(
      ({ id, version, message }) =>
        action.type === "error" && id === action.id && version === number && message === action.message,
    );
    return isKnown || isFull ? entries : withEvent(entries, number, action);
  }
  const inputs = inputsOf(elements);
  if (action.type === "edit") {
    const input = inputs.find(({ id }) => id === action.id);
    const edited = { ...entries, drafts: { ...entries.drafts, [action.id]: action.value } };
    // Wired buttons need no client, so their inputs go on working when nobody collects the events.
    if (isFull && allOf(elements).some((element) => element.kind === "button" && element.call)) return edited;
    return input && action.done && !isForm ? publish(edited, number, input) : edited;
  }
  if (action.type === "click" || action.type === "select") {
    const published = inputs.reduce((all, input) => publish(all, number, input), entries);
    return withEvent(published, number, action.type === "select" ? { ...action, ...rowOf(elements, action) } : action);
  }
  if (action.type === "decline") return { ...withEvent(entries, number, action), ended: "decline" };
  if (inputs.some((input) => problemWithAnswer(input, draftOf(entries, input))))
    throw new ViewError("invalid_arguments", "The form was not sent. Check the marked answers.");
  const answers = Object.fromEntries(inputs.map((input) => [input.id, draftOf(entries, input)]));
  return { ...withEvent(entries, number, { type: "submit", answers }), ended: "submit" };
}

/** Carries what the person entered over to new elements, where it still fits and the client hasn't `reset` it. */
export function carryOver(entries: Entries, elements: Element[], reset: string[]): Entries {
  const drafts: Values = {};
  const values: Values = {};
  for (const input of inputsOf(elements)) {
    const kept = (from: Values): Value | undefined => {
      const value = reset.includes(input.id) ? undefined : valueIn(from, input.id);
      // A value that is out of range or too long is kept, since the person may still be typing it.
      const isText = (input.kind === "input" || input.kind === "number") && typeof value === "string";
      const isNumber = input.kind === "number" && typeof value === "number";
      const isTyping = from === entries.drafts && (isText || isNumber);
      return value === undefined || (problemWith(input, value) && !isTyping) ? undefined : value;
    };
    const [draft, value] = [kept(entries.drafts), kept(entries.values)];
    if (draft !== undefined) drafts[input.id] = draft;
    values[input.id] = draft === undefined || value === undefined ? initialValue(input) : value;
  }
  return { ...entries, drafts, values };
}

export const requestsIn = (events: ViewEvent[]): ViewEvent[] => events.filter(({ type }) => type === "request");

/**
 * Entries from a backup, whose old clicks must not reach a client as new ones. Nor may a file give an agent orders
 * in the person's name, so a request that was never collected goes back into the box, for them to send.
 */
export function asImported(entries: Entries): Entries {
  const requests = requestsIn(entries.unread);
  const unread = entries.unread.filter((event) => !requests.includes(event));
  const texts = [...requests.map(({ text }) => text), entries.requestDraft].filter(Boolean);
  return markRead({ ...entries, unread, requestDraft: texts.join("\n") || undefined }, unread);
}

export function markRead(entries: Entries, events: ViewEvent[]): Entries {
  const fresh = entries.unread.filter((event) => events.includes(event));
  return {
    ...entries,
    unread: entries.unread.filter((event) => !fresh.includes(event)),
    read: [...entries.read, ...fresh].slice(-Math.max(KEPT_READ_EVENTS, fresh.length)),
  };
}
