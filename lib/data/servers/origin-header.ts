import { hash32 } from "../../shared/util/hash";
import { sendErrand } from "../storage/errands";

/*
 * Chrome puts the extension's `Origin` on its requests, and `fetch` can't take it off. Ollama, Notion and servers
 * built on MCP's SDKs refuse an origin that they don't know, but take a request with none, as a desktop app sends.
 */

/** Fences count up from 1, and never get here. */
const FIRST_RULE_ID = 1_000_000_000;

export const isOriginRule = ({ id }: { id: number }): boolean => id >= FIRST_RULE_ID;

const ruleIdOf = (url: string): number => FIRST_RULE_ID + (hash32(url) % FIRST_RULE_ID);

/** Takes the header off Tabwire's own requests to just this URL, until the browser closes. Pages keep theirs. */
export async function dropOriginHeader(url: string): Promise<void> {
  if (!chrome.declarativeNetRequest) return sendErrand("dropOriginHeader", url);
  const rule: chrome.declarativeNetRequest.Rule = {
    id: ruleIdOf(url),
    condition: {
      urlFilter: `|${new URL(url).href.split("#")[0]}|`,
      initiatorDomains: [chrome.runtime.id],
      resourceTypes: ["xmlhttprequest"],
    },
    action: { type: "modifyHeaders", requestHeaders: [{ header: "origin", operation: "remove" }] },
  };
  await chrome.declarativeNetRequest.updateSessionRules({ removeRuleIds: [rule.id], addRules: [rule] });
}

export const restoreOriginHeader = (url: string): Promise<void> =>
  chrome.declarativeNetRequest.updateSessionRules({ removeRuleIds: [ruleIdOf(url)] });
