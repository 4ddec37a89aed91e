import type { CallToolResult, ResourceLink } from "@modelcontextprotocol/sdk/types.js";
import { ownerKey } from "../../data/files/database";
import type { DownloadReport, Outcome } from "../../shared/calls/outcome";
import type { Answer } from "../../shared/calls/results";
import { toToolResult } from "../../shared/calls/results";
import { wordDownload } from "../../shared/calls/wording";
import { PERSON_WAIT_MS } from "../../shared/protocol/limits";
import { shorten } from "../../shared/util/format";
import { unlessAborted, within } from "../../shared/util/time";
import { fileOwnerOf } from "../hub/file-reads";
import type { ToolContext } from "../hub/hub";
import type { CallContext } from "../hub/source";
import { answerDeadline } from "./waiting";

/** A download that a call has started. One that ends with no link and no problem has turned out to be none. */
export interface Download {
  /** Empty while it isn't known. */
  name: string;
  /** The site that the call was on. */
  origin: string;
  ended: Promise<void>;
  hasEnded?: true;
  link?: ResourceLink;
  /** Why it didn't become a file. */
  problem?: string;
}

/** The downloads whose end no reply has told of, each with its tab and the call that started it. */
const untold = new Map<Download, { tabId: number; call: CallContext }>();

const ownerOfCall = (call: CallContext): string => ownerKey(fileOwnerOf(call.caller));

export function awaitDownload(tabId: number, call: CallContext, download: Download): void {
  untold.set(download, { tabId, call });
  void download.ended.then(() => setTimeout(() => untold.delete(download), PERSON_WAIT_MS));
}

function reportOf({ name, link, problem, hasEnded }: Download): DownloadReport[] {
  if (link) return [{ name, state: "kept" }];
  if (problem) return [{ name: shorten(name, 200), state: "not_kept", problem }];
  return name && !hasEnded ? [{ name: shorten(name, 200), state: "under_way" }] : [];
}

/** Some clients read only a result's first part, and a program may parse that of a result that is data. */
function withNews({ content, structuredContent }: CallToolResult, news: string): CallToolResult["content"] {
  const [first, ...rest] = content;
  if (structuredContent || first?.type !== "text") return [...content, { type: "text", text: news }];
  return [{ ...first, text: `${first.text}\n${news}` }, ...rest];
}

/**
 * Runs `act`, waits for the downloads that it started, and adds them to its answer. One that takes longer is told of
 * by a later reply from that tab.
 */
export async function withDownloads(
  tabId: number | undefined,
  { call }: ToolContext,
  act: () => Promise<Answer>,
): Promise<Answer> {
  const deadline = answerDeadline(call);
  const before = new Set(untold.keys());
  const answer = await act();
  const own = (): Download[] =>
    [...untold].flatMap(([download, place]) => {
      const isHere = place.tabId === tabId || place.call === call;
      return isHere && ownerOfCall(place.call) === ownerOfCall(call) && call.sees(download.origin) ? download : [];
    });
  if (!answer.outcome || !own().length) return answer;
  // A page that shows a dialog can't hand over what it has made.
  const awaited = answer.outcome.dialog ? [] : own().filter((download) => call.asStep || !before.has(download));
  await within(deadline - Date.now(), unlessAborted(call.signal, Promise.all(awaited.map(({ ended }) => ended))));

  const told = own();
  for (const download of told) if (download.hasEnded) untold.delete(download);
  const downloads = told.flatMap(reportOf);
  if (!downloads.length) return answer;
  for (const { origin } of told) call.noteRead(origin);
  const outcome: Outcome = { ...answer.outcome, download: downloads[0]?.name, downloads };
  if (outcome.status === "done" && awaited.some(({ name, hasEnded }) => name && !hasEnded))
    Object.assign(outcome, { status: "pending", message: "The download hasn't ended yet." });
  const result = toToolResult(answer, false);
  // A later step may use a reading's text, which must be the page's alone.
  const parts =
    call.asStep && !call.wasSent ? result.content : withNews(result, downloads.map(wordDownload).join("\n"));
  const content = [...parts, ...told.flatMap(({ link }) => link ?? [])];
  return { ...answer, value: { ...result, content }, outcome };
}
