import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import type { CurrentModel } from "../../models/settings";
import { tokensOf } from "./messages";
import { MAX_TOOLS } from "./scope";

/** A chat is kept to this, however much a model holds: every step pays for all of it. */
const MAX_TOKENS = 100_000;
/** For an on-device model that doesn't tell its context. */
const DEVICE_TOKENS = 6000;
const MAX_ANSWER_TOKENS = 8000;
/** A context up to this holds only a handful of schemas. */
const SMALL_CONTEXT = 6000;
const FEW_TOOLS = 8;

/** How a model's context is shared out, in tokens. */
export interface Budget {
  /** What a request should keep to. */
  tokens: number;
  /** What a request can't pass and still be answered. Unset where the provider doesn't tell. */
  most?: number;
  toolTokens: number;
  toolCount: number;
  isSmall: boolean;
}

export function budgetOf({ provider, contextTokens }: Pick<CurrentModel, "provider" | "contextTokens">): Budget {
  const context = contextTokens ?? (provider === "device" ? DEVICE_TOKENS : Number.POSITIVE_INFINITY);
  const forRequest = context - Math.min(MAX_ANSWER_TOKENS, Math.floor(context / 8));
  const tokens = Math.min(MAX_TOKENS, forRequest);
  const isSmall = provider === "device" || context <= SMALL_CONTEXT;
  return {
    tokens,
    most: contextTokens ? forRequest : undefined,
    toolTokens: tokens / 2,
    toolCount: isSmall ? FEW_TOOLS : MAX_TOOLS,
    isSmall,
  };
}

export const tokensOfTools = (tools: Tool[]): number =>
  tokensOf(tools.map(({ name, description, inputSchema }) => ({ name, description, inputSchema })));
