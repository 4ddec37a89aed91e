import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import type { ModelMessage } from "ai";
import { NOTES_KEY, sourceOf } from "../../../shared/protocol/contract";
import { shorten } from "../../../shared/util/format";
import { tokensInText } from "../../../shared/util/tokens";
import type { Budget } from "./budget";
import { asPageData } from "./messages";

const MAX_TOKENS = 4000;
const SHARE_OF_CONTEXT = 1 / 10;
const INTRO = "[Notes that came with some of your tools, on how to use them. The person didn't write them.]";

const siteOf = (tool: Tool): string => sourceOf(tool)?.origin ?? tool.name;

/**
 * The notes of the sites whose tools are offered, as the chat's first message. Others wrote them, so they stay out of
 * the system prompt. They change only along with the tools, and so cost a provider's cache nothing more.
 */
export function notesMessage(offered: Tool[], listed: Tool[], { tokens }: Budget): ModelMessage[] {
  const sites = new Set(offered.map(siteOf));
  const found = listed
    .filter((tool) => tool._meta?.[NOTES_KEY] && sites.has(siteOf(tool)))
    .sort((a, b) => (siteOf(a) < siteOf(b) ? -1 : 1))
    .flatMap((tool) => ((tool._meta?.[NOTES_KEY] ?? []) as string[]).map((text) => [text, siteOf(tool)] as const));
  const notes = new Map(found);
  if (!notes.size) return [];
  const share = Math.min(MAX_TOKENS, tokens * SHARE_OF_CONTEXT) / notes.size;
  const marked = [...notes].map(([text, site]) =>
    asPageData(site, shorten(text, Math.floor((text.length * share) / tokensInText(text)))),
  );
  return [{ role: "user", content: [{ type: "text", text: [INTRO, ...marked].join("\n") }] }];
}
