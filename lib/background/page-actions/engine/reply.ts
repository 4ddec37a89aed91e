import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { readDocument } from "../../../data/tabs/documents";
import type { Outcome } from "../../../shared/calls/outcome";
import { textResult } from "../../../shared/calls/results";
import type { ActionRecord } from "../../../shared/protocol/acting";
import { LONGEST_CHANGES } from "../../../shared/protocol/reader";
import { shorten } from "../../../shared/util/format";
import { webOriginOf } from "../../../shared/util/web-tabs";
import type { ToolContext } from "../../hub/hub";
import { arrivalIn, describeArrival } from "../../tools/arrival";
import type { Dialog } from "../../tools/dialogs";
import { mayRead } from "../../tools/reach";
import { PATIENCE_MS } from "../../tools/tab-target";
import { topOf } from "./frames";
import type { PageDocument } from "./in-page";
import { reportListeners } from "./listeners";
import { outlineWithFrames } from "./outline";
import type { TabWork } from "./work";

export type ChangesOf = (record: ActionRecord) => Promise<string>;

const MAX_CHANGES = 2000;

export function cutAtLine(text: string, room = MAX_CHANGES): string {
  if (text.length <= room) return text;
  const more = "\n(There is more. Call take_snapshot for it.)";
  const start = text.slice(0, room - more.length);
  return start.slice(0, Math.max(start.lastIndexOf("\n"), 0)) + more;
}

/** The dialog may be a frame's, whose words are that frame's site's. */
export function dialogOutcome({ type, message, url }: Dialog, permitted: string, context: ToolContext): Outcome {
  const origin = webOriginOf(url) ?? permitted;
  const isReadable = origin === permitted || mayRead(origin, context);
  if (isReadable) context.call.noteRead(origin);
  const dialog = { type, message: isReadable ? shorten(message, 1000) : undefined };
  if (type === "beforeunload") return { status: "pending", message: "The page asks whether to leave it.", dialog };
  return { status: "done", dialog };
}

/** Has the reader note how the documents look now, or say how they have changed since. */
export async function compare(
  work: TabWork,
  documents: PageDocument[],
  method: "remember" | "changes",
): Promise<string> {
  const { session } = work;
  const texts = documents.map(async (document) => {
    if (session) await work.step(() => reportListeners(session, document));
    return (await work.ask(document, method)) ?? "";
  });
  return cutAtLine((await Promise.all(texts)).filter(Boolean).join("\n"), LONGEST_CHANGES);
}

const SLOW_OUTLINE_MS = 20;
const FRESH_MS = 180;

/**
 * A large page takes as long to outline as to fall quiet, so this compares it during that wait. What it returns gives
 * the changes, and compares again if the page has gone on changing.
 */
export function compareEarly(work: TabWork, documents: PageDocument[], outlineMs: number): ChangesOf {
  const afresh = (): Promise<string> => compare(work, documents, "changes");
  if (outlineMs < SLOW_OUTLINE_MS || documents.length > 1) return afresh;
  const startedAt = Date.now();
  const early = afresh().catch(() => "");
  return async ({ hasNewContent, changedAt = 0 }) =>
    (hasNewContent && changedAt < startedAt && Date.now() - startedAt < FRESH_MS && (await early)) || afresh();
}

/** The start of a page that has taken another's place, if the client may read it. */
async function startOfNewPage(work: TabWork, acted: PageDocument, context: ToolContext): Promise<string> {
  // Nobody reads a row's replies.
  if (context.call.caller.run) return "";
  const shown = await readDocument(acted.tabId, 0, PATIENCE_MS);
  const origin = webOriginOf(shown?.url);
  if (!shown || !origin || !context.call.sees(origin) || (origin !== acted.origin && !mayRead(origin, context)))
    return "";
  context.call.noteRead(origin);
  const page = { tabId: acted.tabId, documentId: shown.documentId, origin, url: shown.url };
  const outline = await outlineWithFrames(work, page, {}, context).catch(() => undefined);
  return cutAtLine(outline?.text ?? "");
}

interface Account {
  lines: string[];
  /** Undefined if the document that was acted on has gone. */
  changes: string | undefined;
  /** Of the page that the action went to. */
  status?: number;
  /** No request is under way, and none has failed. */
  isSettled: boolean;
}

/** An action's lines, followed by what changed or by the page that it went to. */
export async function replyOf(
  work: TabWork,
  acted: PageDocument,
  { lines, changes, status, isSettled }: Account,
  context: ToolContext,
): Promise<{ result: CallToolResult; navigation?: Outcome["navigation"] }> {
  const top = topOf(acted);
  const now = await readDocument(top.tabId, 0, PATIENCE_MS);
  const isSameDocument = now?.documentId === top.documentId;
  const shown = changes === undefined || !isSameDocument ? await startOfNewPage(work, acted, context) : changes;
  if (isSameDocument && now.url === top.url) {
    const news =
      changes === undefined ? `Its frame went to another page.\n${shown}` : shown && `What changed:\n${shown}`;
    const quiet = isSettled
      ? `Nothing ${lines.length > 1 ? "else " : ""}changed on the page.`
      : "The page looks as it did.";
    return { result: textResult([...lines, news.trim() || quiet].join("\n")) };
  }
  return describeArrival(await arrivalIn(top.tabId, context, status), context, lines, shown);
}
