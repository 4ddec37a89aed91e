import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import type { ModelMessage } from "ai";
import { z } from "zod";
import { Outcome } from "../../shared/calls/outcome";
import type { Format } from "../../shared/storage/format";
import { isObject } from "../../shared/util/json";

/** Checks an object loosely and keeps it whole: parsing would drop fields that a provider or a page added. */
const verbatim = <T>(fits: (value: Record<string, unknown>) => boolean): z.ZodType<T> =>
  z.custom<T>((value) => isObject(value) && fits(value));

const labelled = {
  name: z.string(),
  /** The site that it came from, which the chat has then read. */
  origin: z.string().optional(),
  /** The person's file that it was made from. */
  original: z.object({ sha256: z.string(), mimeType: z.string() }).optional(),
};

export const Attachment = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("text"),
    ...labelled,
    text: z.string(),
    /** How long the whole is, such as "900 lines", if `text` is only its start. The model reads on with `read_file`. */
    whole: z.string().optional(),
    /** The code page that the person chose for it. */
    encoding: z.string().optional(),
  }),
  z.object({ kind: z.literal("image"), ...labelled, mimeType: z.string(), base64: z.string() }),
  z.object({
    kind: z.literal("pdf"),
    ...labelled,
    mimeType: z.string(),
    base64: z.string(),
    /** Its first pages, for a model that takes no PDF. */
    text: z.string().optional(),
    whole: z.string().optional(),
  }),
  z.object({ kind: z.literal("tab"), ...labelled, tabId: z.int(), url: z.string() }),
]);

const Call = z.object({
  id: z.string(),
  /** The hub's name for the tool. */
  name: z.string(),
  /** The page's own name for it. */
  label: z.string(),
  title: z.string().optional(),
  /** The tab whose tool it is. */
  tabId: z.int().optional(),
  origin: z.string().optional(),
  url: z.string().optional(),
  arguments: verbatim<Record<string, unknown>>(() => true),
  /** `skipped` was never sent. `cancelled` was stopped by the person, and `unknown` lost its answer. */
  state: z.enum(["running", "answered", "skipped", "cancelled", "unknown"]),
  result: verbatim<CallToolResult>((result) => Array.isArray(result.content)).optional(),
  /** What is known of a call that is `cancelled` or `unknown`. */
  outcome: Outcome.optional(),
  /** Finds the call in the activity log, if its window closes before the answer. */
  key: z.string().optional(),
  startedAt: z.number(),
  ms: z.number().optional(),
});

const stamp = { id: z.string(), at: z.number() };

const UserMessage = z.object({
  kind: z.literal("user"),
  ...stamp,
  text: z.string(),
  attachments: z.array(Attachment),
  /** The tab that it was sent from. Chrome states both parts, so the chat has read nothing of the page. */
  tab: z.object({ tabId: z.int(), origin: z.string() }).optional(),
});

/** A tool that the person ran with a slash command. */
const Command = z.object({ kind: z.literal("command"), ...stamp, calls: z.array(Call) });

/** One request to the model, and the calls that it asked for. */
const Step = z.object({
  kind: z.literal("step"),
  ...stamp,
  model: z.string(),
  text: z.string(),
  reasoning: z.string(),
  /** The answer as the provider wants it back, signatures and all. A step that was cut off has none. */
  wire: z.array(verbatim<ModelMessage>((message) => typeof message.role === "string")).optional(),
  calls: z.array(Call),
  usage: z.object({ input: z.number(), output: z.number() }).optional(),
  /** How many of the oldest messages went as a summary or not at all, for lack of room. */
  leftOut: z.int().optional(),
  /** In sentences, what the model was not sent of the attachments. */
  unsent: z.array(z.string()).optional(),
});

const Message = z.discriminatedUnion("kind", [UserMessage, Command, Step]);

const Selection = z.discriminatedUnion("kind", [
  z.object({ kind: z.enum(["all", "tab", "none"]) }),
  z.object({ kind: z.literal("sites"), origins: z.array(z.string()) }),
]);

const Status = z.discriminatedUnion("kind", [
  z.object({ kind: z.enum(["idle", "running", "stopped", "interrupted", "capped", "cut"]) }),
  z.object({ kind: z.literal("failed"), cause: z.string(), message: z.string(), cure: z.string() }),
]);

const Head = z.object({
  id: z.string().min(1),
  title: z.string(),
  createdAt: z.number(),
  updatedAt: z.number(),
  /** Every origin whose words have been in this chat. It never shrinks: what was read may live on in any answer. */
  read: z.array(z.string()),
  selection: Selection,
  roleId: z.string().optional(),
  /** The tabs whose chip the person has taken off. */
  tabsLeftOut: z.array(z.int()).optional(),
  status: Status,
});

const Chat = Head.extend({ messages: z.array(Message) });

export type Attachment = z.infer<typeof Attachment>;
export type Call = z.infer<typeof Call>;
export type UserMessage = z.infer<typeof UserMessage>;
export type Step = z.infer<typeof Step>;
export type Message = z.infer<typeof Message>;
export type Selection = z.infer<typeof Selection>;
export type Status = z.infer<typeof Status>;
export type ChatHead = z.infer<typeof Head>;
export type Chat = z.infer<typeof Chat>;

const common = { label: "your chats", version: 1 };

/** A whole chat, as it is exported and backed up. */
export const CHAT_FORMAT: Format<Chat> = { ...common, schema: Chat };
/** The database keeps the parts in rows of their own, so that saving an answer doesn't rewrite the chat. */
export const HEAD_FORMAT: Format<ChatHead> = { ...common, schema: Head };
export const MESSAGE_FORMAT: Format<Message> = { ...common, schema: Message };

export const stamped = (): { id: string; at: number } => ({ id: crypto.randomUUID(), at: Date.now() });

export const newChat = (settings: Pick<Chat, "selection" | "roleId"> = { selection: { kind: "all" } }): Chat => ({
  id: crypto.randomUUID(),
  title: "",
  createdAt: Date.now(),
  updatedAt: Date.now(),
  read: [],
  selection: settings.selection,
  roleId: settings.roleId,
  status: { kind: "idle" },
  messages: [],
});

export const callsOf = (message: Message): Call[] => (message.kind === "user" ? [] : message.calls);
