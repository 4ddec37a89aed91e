import { z } from "zod";

/** The recorder's ID among the registered scripts, and the lock that a screen holds while it records. */
export const RECORDER = "recorder";

const Locator = z.object({ ref: z.string(), near: z.string().optional() });

/** Tells one field's events from another's. */
const field = z.string();

/** From the recorder in a page to the screen that records. That answers true for as long as it wants more. */
export const Recorded = z.discriminatedUnion("recorded", [
  /** `isByHand`: no link or script seems to have led there. */
  z.object({ recorded: z.literal("page"), isByHand: z.boolean(), url: z.string() }),
  z.object({ recorded: z.literal("leaving") }),
  z.object({ recorded: z.literal("click"), at: Locator }),
  z.object({ recorded: z.literal("key"), key: z.string(), at: Locator.optional() }),
  z.object({
    recorded: z.literal("fill"),
    field,
    at: Locator,
    label: z.string(),
    value: z.union([z.string(), z.boolean()]),
  }),
  z.object({ recorded: z.literal("choice"), field, at: Locator, label: z.string() }),
  /** What can't be recorded, and so is left to the person. */
  z.object({ recorded: z.literal("ask"), field, text: z.string() }),
]);

export type Recorded = z.infer<typeof Recorded>;
export type Locator = z.infer<typeof Locator>;

/** In the isolated world. Aborting it stops the recorder. */
export type RecorderHost = typeof globalThis & { tabwireRecorder?: AbortController };

/** What the person pointed at, and the text that it shows. */
export type Pointed = Locator & { text: string; holds?: string };

/** In the isolated world. `point` resolves with null if it is cancelled. `values` are those of `nameLine`. */
export type PointerHost = typeof globalThis & {
  tabwirePointer?: {
    pointing?: AbortController;
    point(prompt: string, isValue: boolean, values: string[]): Promise<Pointed | null>;
  };
};
