import { z } from "zod";

const Locator = z.object({ ref: z.string(), near: z.string().optional() });

/** `holds` is a value that the person entered earlier, and that stands in its name or its `near`. */
const Named = Locator.extend({ holds: z.string().optional() });

/** What the page says of a field. */
const About = z.object({
  label: z.string(),
  /** Its name in the form. */
  name: z.string().optional(),
  type: z.string().optional(),
  choices: z.array(z.string()).optional(),
  isOptional: z.boolean().optional(),
});

/** Tells one field's events from another's. That of a part of a field's text begins with the field's. */
const field = z.string();
/** How long after the last action its element came. */
const lateMs = z.number().optional();

/** What the person did, which becomes a step or two. */
export const Done = z.discriminatedUnion("recorded", [
  z.object({
    recorded: z.literal("click"),
    at: Named,
    how: z
      .object({ count: z.literal(2), button: z.literal("right"), modifiers: z.array(z.string()) })
      .partial()
      .optional(),
    isOptional: z.boolean().optional(),
    lateMs,
  }),
  /** A click into a field, which is a step only if it opens something. */
  z.object({ recorded: z.literal("focus"), at: Named, lateMs }),
  z.object({ recorded: z.literal("hover"), at: Named }),
  z.object({ recorded: z.literal("drag"), from: z.string(), to: z.string() }),
  z.object({ recorded: z.literal("key"), key: z.string(), at: Named.optional() }),
  z.object({
    recorded: z.literal("fill"),
    field,
    at: Named,
    about: About,
    value: z.union([z.string(), z.boolean()]),
    /** It was picked in a calendar, by so many of the last clicks. */
    pickedBy: z.int().min(1).optional(),
  }),
  /** Text that was added, at the caret if there is no `at`. `caretKey` takes the caret to its place. */
  z.object({
    recorded: z.literal("type"),
    field,
    at: Named.optional(),
    about: About,
    value: z.string(),
    caretKey: z.string().optional(),
  }),
  z.object({ recorded: z.literal("choice"), field, at: Named, about: About, value: z.string() }),
  z.object({ recorded: z.literal("dialog"), accepts: z.boolean(), label: z.string(), value: z.string().optional() }),
  z.object({ recorded: z.literal("read"), at: Named, value: z.string() }),
  z.object({ recorded: z.literal("visit"), url: z.string() }),
  z.object({ recorded: z.literal("close") }),
  /** What can't be recorded, and so is left to the person. `why` is said at that moment. */
  z.object({ recorded: z.literal("ask"), field, text: z.string(), why: z.string() }),
]);

/** The texts that have appeared since the last action. A `control` is part of the app, and not of its data. */
const Shown = z.object({
  recorded: z.literal("shown"),
  texts: z.array(
    z.object({ text: z.string(), kind: z.enum(["success", "notice", "error", "control", "link", "heading", "text"]) }),
  ),
  /** How long the last of them took, if they came on the page of that action. */
  lateMs,
});

/** From the recorder in a page to the worker, which gives a `RecorderReply`. */
export const Recorded = z.discriminatedUnion("recorded", [
  ...Done.options,
  Shown,
  /** `isByHand`: no link or script seems to have led there. */
  z.object({ recorded: z.literal("page"), isByHand: z.boolean(), url: z.string(), hasOpener: z.boolean() }),
  z.object({ recorded: z.literal("leaving") }),
  /** The page closes its own tab. */
  z.object({ recorded: z.literal("closing") }),
  /** An action begins, on a page with this text. */
  z.object({ recorded: z.literal("acting"), before: z.string() }),
]);

export type Done = z.infer<typeof Done>;
export type Recorded = z.infer<typeof Recorded>;
export type Shown = z.infer<typeof Shown>;
export type About = z.infer<typeof About>;
export type Locator = z.infer<typeof Locator>;
export type Named = z.infer<typeof Named>;

/** What the person has entered on that site, the latest first. False stops the recorder. */
export type RecorderReply = string[] | false;

/** The recording that is under way. The worker writes it, so it outlasts the screen that began it. */
export interface Recording {
  /** Its first page. */
  url: string;
  /** The first tab, and those that were opened from it in turn. `wasLedOn`: its page has begun to go to another. */
  tabs: { id: number; url: string; wasLedOn?: boolean }[];
  events: (Done & { origin: string })[];
  actedAt: number;
  before: string;
  shown?: Shown;
  /** The screen's own note of the draft that the steps are for. */
  into?: unknown;
}

/** From a screen to the worker. `stop` is answered with the recording, and a failure with `{ problem }`. */
export const RecordingCommand = z.discriminatedUnion("recording", [
  z.object({ recording: z.literal("start"), tabId: z.int(), url: z.string(), into: z.unknown().optional() }),
  z.object({ recording: z.literal("add"), event: Done }),
  z.object({ recording: z.literal("stop") }),
]);
export type RecordingCommand = z.infer<typeof RecordingCommand>;

/** In the isolated world. `finish` reports what is left, and stops. */
export type RecorderHost = typeof globalThis & { tabwireRecorder?: { signal: AbortSignal; finish(): Promise<void> } };

/** What the person pointed at, and the text that it shows. */
export type Pointed = Named & { text: string };

/** In the isolated world. `point` resolves with null if it is cancelled. `values` are those of `nameLine`. */
export type PointerHost = typeof globalThis & {
  tabwirePointer?: {
    pointing?: AbortController;
    point(prompt: string, isValue: boolean, values: string[]): Promise<Pointed | null>;
  };
};
