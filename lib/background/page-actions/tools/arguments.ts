import { z } from "zod";
import { invalidArguments } from "../../../shared/calls/errors";
import type { Place } from "../engine/locate";

export const Ref = z
  .string()
  .trim()
  .min(1)
  .max(500)
  .refine((ref) => !/^\[?ref=/.test(ref), "Give only the reference: abcd12 for [ref=abcd12].");

/** The first tools in the list say what these mean, and the others keep their definitions short. */
export const EXPLAINED_ELEMENT = {
  ref: Ref.describe('A snapshot\'s reference (abcd12), or an element as it writes it (button "Save").'),
  near: z.string().optional().describe("Text beside it, to tell twins apart."),
};
export const ELEMENT = { ref: Ref, near: z.string().optional() };
export const OPTIONAL_ELEMENT = { ...ELEMENT, ref: Ref.optional() };
export const POINT = { x: z.number().optional(), y: z.number().optional() };
export const TAB = { tabId: z.int().min(0).optional() };

export const PageNumber = z.int().min(1).default(1).describe("Which part of a long page.");

export function placeOf({ ref, near, x, y }: { ref?: string; near?: string; x?: number; y?: number }): Place {
  if (ref !== undefined && x === undefined && y === undefined) return { ref, near };
  if (ref === undefined && x !== undefined && y !== undefined) return { x, y };
  throw invalidArguments([{ path: ["ref"], message: "Give either ref, or both x and y." }]);
}
