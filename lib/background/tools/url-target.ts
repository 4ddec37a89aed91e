import { z } from "zod";
import { webOriginOf } from "../../shared/util/web-tabs";
import type { Target } from "../hub/source";

export const WebUrl = z
  .string()
  .max(100_000)
  .refine(
    (url) => webOriginOf(URL.parse(url)?.href),
    "Only a whole http or https URL is taken, such as https://example.com/.",
  )
  .refine((url) => !URL.parse(url)?.username && !URL.parse(url)?.password, "A URL can't hold a user name or password.")
  .describe("An http or https URL.");

/** Going to a URL is a call to its origin, and the URL itself can carry data there. */
export function aimAtUrl(tool: string, given: string): Target & { url: string } {
  const { origin, href } = new URL(given);
  return { origin, url: href, tool, readOnly: false, risky: false, hasArguments: true, isUnchanged: () => true };
}
