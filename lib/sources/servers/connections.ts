import { hash32 } from "../../util/hash";

/**
 * When a connection that it has used before closes without an answer, Chrome sends the request again, even a POST.
 * So no HTTP/1.1 connection to a server is used twice. `fetch` may not set this header; a network rule may.
 */
export function avoidKeepAlive(url: string): Promise<void> {
  const id = (hash32(url) >>> 2) + 1;
  const rule: chrome.declarativeNetRequest.Rule = {
    id,
    condition: { urlFilter: `|${url}|`, initiatorDomains: [chrome.runtime.id], resourceTypes: ["xmlhttprequest"] },
    action: { type: "modifyHeaders", requestHeaders: [{ header: "connection", operation: "set", value: "close" }] },
  };
  return chrome.declarativeNetRequest.updateSessionRules({ removeRuleIds: [id], addRules: [rule] });
}
