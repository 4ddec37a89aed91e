import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import type { DocumentState } from "../../data/tabs/documents";
import { getTab, readDocument } from "../../data/tabs/documents";
import { HubError } from "../../shared/calls/errors";
import type { PageMessage } from "../../shared/protocol/acting";
import { shorten } from "../../shared/util/format";
import { webOriginOf } from "../../shared/util/web-tabs";
import type { Entry } from "../hub/catalog";
import { inPage } from "../page-actions/engine/in-page";
import { judge } from "../page-actions/engine/verdict";
import { httpWords } from "../tools/arrival";
import { PATIENCE_MS } from "../tools/tab-target";
import { hasSignInAddress, showsSignIn, signInAtSubmit } from "./sign-in";

type Look = DocumentState & { messages: PageMessage[] };

/** Another site's words are left unread, since nobody was asked about that site. */
async function look({ tabId, frameId }: { tabId: number; frameId: number }, origin: string): Promise<Look | undefined> {
  const shown = await readDocument(tabId, frameId, PATIENCE_MS);
  if (!shown) return undefined;
  const isOwn = webOriginOf(shown.url) === origin;
  const messages = isOwn ? await inPage({ ...shown, tabId, origin }, "messages").catch(() => []) : [];
  return { ...shown, messages };
}

/**
 * A form that is a site's tool answers with its next page, and a model would read that. In a recipe or a run nobody
 * does, so that page is judged as it is after a click.
 */
export async function callJudgingForm(
  { item, source: { place, origin } }: Entry,
  call: () => Promise<CallToolResult>,
): Promise<CallToolResult> {
  const before = item.via === "form" && place && (await look(place, origin));
  const result = await call();
  const after = before && !result.isError && (await look(place, origin));
  if (!before || !after || after.documentId === before.documentId) return result;

  const { url, status, wasRedirected } = after;
  const tab = hasSignInAddress(url) && !hasSignInAddress(before.url) && (await getTab(place.tabId));
  if (tab && (await showsSignIn(tab))) return signInAtSubmit().toResult();
  const verdict = judge({
    sent: [{ url, status, wasRedirected, isPage: true, isWrite: true }],
    before: before.messages,
    after: after.messages,
    from: before.url,
    to: url,
    refusedBefore: [],
  });
  if (verdict.status === "done") return result;
  const message = shorten(verdict.words.join(" "), 1000) || `The site answered with ${httpWords(status)}.`;
  const code = verdict.status === "refused" ? "site_refused" : "page_error";
  return new HubError(code, message, { status: verdict.status, message }).toResult();
}
