import { within } from "../../shared/util/time";
import type { Connection } from "./providers";
import { PROVIDERS } from "./providers";
import type { ModelFacts } from "./wire";

const ANSWER_MS = 4000;
/** A local model can be loaded again with another context, and a server that was down comes up. */
const FRESH_MS = { known: 300_000, unknown: 30_000 };

const learned = new Map<string, { facts: ModelFacts; until: number }>();

/** What the provider tells of a model. It never rejects: the request that follows will name whatever is wrong. */
export async function factsOf(connection: Connection): Promise<ModelFacts> {
  const { provider, baseUrl, model, key } = connection;
  const id = JSON.stringify([provider, baseUrl, model, key]);
  const before = learned.get(id);
  if (before && before.until > Date.now()) return before.facts;
  const asked = PROVIDERS[provider].load().then(({ wire }) => wire.describe?.(connection));
  const facts = (await within(ANSWER_MS, asked)) ?? before?.facts ?? {};
  learned.set(id, { facts, until: Date.now() + FRESH_MS[facts.contextTokens ? "known" : "unknown"] });
  return facts;
}
