import { z } from "zod";
import { readDocument } from "../../../data/tabs/documents";
import { HubError } from "../../../shared/calls/errors";
import { webOriginOf } from "../../../shared/util/web-tabs";
import type { ToolContext } from "../../hub/hub";
import { mayRead } from "../../tools/reach";
import type { TabTarget } from "../../tools/tab-target";
import { defineTool, ToolReply } from "../../tools/tool";
import { documentsFrom } from "../engine/frames";
import { DocumentGone, type PageDocument } from "../engine/in-page";
import { outlineWithFrames } from "../engine/outline";
import { aimAtReading, whileReading } from "../engine/reading";
import { cutAtLine } from "../engine/reply";
import type { TabWork } from "../engine/work";
import { TAB } from "./arguments";

const LOOK_GAP_MS = 150;
const MOST_SECONDS = 3600;
const PROGRESS_MS = 1000;

/** The tab's document as it is now, since the text may come with the next page. Undefined between two pages. */
async function currentPage(aim: TabTarget, context: ToolContext): Promise<PageDocument | undefined> {
  const shown = await readDocument(aim.tabId, 0);
  const origin = webOriginOf(shown?.url);
  if (!shown || !origin) return undefined;
  if (origin !== aim.origin && !mayRead(origin, context))
    throw new HubError(
      "navigated",
      "The tab went to another site, which this call wasn't allowed to read. Call again.",
    );
  return { tabId: aim.tabId, documentId: shown.documentId, origin, url: shown.url };
}

async function hasText(work: TabWork, page: PageDocument, text: string, context: ToolContext): Promise<boolean> {
  for (const document of await documentsFrom(page, context)) {
    if (document.origin !== page.origin && !mayRead(document.origin, context)) continue;
    context.call.noteRead(document.origin);
    if (await work.ask(document, "hasText", text)) return true;
  }
  return false;
}

/** Each report starts the call's time limit again, and a client's too. */
function reportWhileWaiting({ call }: ToolContext, seconds: number): void {
  const start = Date.now();
  const timer = setInterval(() => {
    call.progress({ progress: (Date.now() - start) / 1000, total: seconds, message: "Waiting." });
    // Chrome stops a worker that calls none of its APIs for 30 s.
    void chrome.runtime.getPlatformInfo();
  }, PROGRESS_MS);
  call.whenEnded(() => clearInterval(timer));
}

export const waitFor = defineTool({
  name: "wait_for",
  description: "Waits until the page shows a text, or with gone until it doesn't. With no text, just waits.",
  input: z.object({
    text: z.string().trim().min(1).optional(),
    gone: z.boolean().optional(),
    timeout: z.number().min(0).default(10).describe("Seconds."),
    ...TAB,
  }),
  aim: (args, context) => aimAtReading("wait_for", args, context),
  run: ({ text, gone = false, timeout }, context, aim) =>
    whileReading(aim, context, true, async (work) => {
      const seconds = Math.min(timeout, MOST_SECONDS);
      reportWhileWaiting(context, seconds);
      if (text === undefined) {
        await work.pause(seconds * 1000);
        return new ToolReply(`Waited ${seconds} s.`, `Waited ${seconds} s`);
      }
      const quoted = JSON.stringify(text);
      for (const deadline = Date.now() + seconds * 1000; ; await work.pause(LOOK_GAP_MS)) {
        const page = await currentPage(aim, context);
        const shows =
          page &&
          (await hasText(work, page, text, context).catch((error) =>
            error instanceof DocumentGone ? undefined : Promise.reject(error),
          ));
        if (shows === false && gone)
          return new ToolReply(`The page no longer shows ${quoted}.`, `Waited for ${quoted} to go`);
        if (page && shows && !gone) {
          const { text: lines } = await outlineWithFrames(work, page, { query: text }, context);
          return new ToolReply(`The page shows ${quoted}.\n${cutAtLine(lines)}`.trim(), `Waited for ${quoted}`);
        }
        if (Date.now() >= deadline)
          throw new HubError(
            "timeout",
            `After ${seconds} s the page ${gone ? "still shows" : "doesn't show"} that text. Take a snapshot to see what it has.`,
            { message: `The page ${gone ? "still shows" : "doesn't show"} “${text}”.` },
          );
      }
    }),
});
