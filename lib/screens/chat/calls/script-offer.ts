import { z } from "zod";
import { INJECT_TOOL } from "../../../shared/protocol/user-scripts";
import { withHeader } from "../../user-scripts/library";
import { type Call, callsOf, type Message } from "../format";

export interface Offer {
  code: string;
  /** Where it was tried. */
  origin: string;
}

const Injected = z.object({ origin: z.url({ protocol: /^https?$/ }), tools: z.array(z.unknown()).min(1) });

function offerOf({ name, arguments: { code }, result }: Call): Offer[] {
  if (name !== INJECT_TOOL || result?.isError || typeof code !== "string") return [];
  const injected = Injected.safeParse(result?.structuredContent).data;
  return injected ? [{ code: withHeader(code, injected.origin), origin: injected.origin }] : [];
}

/** The last user script in these messages that gave a page tools. It is the code that ran, never a model's retelling. */
export const scriptToOffer = (messages: Message[]): Offer | undefined =>
  messages.flatMap(callsOf).flatMap(offerOf).at(-1);
