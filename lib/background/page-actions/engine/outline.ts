import { invalidArguments } from "../../../shared/calls/errors";
import type { Outline, OutlinePart } from "../../../shared/protocol/reader";
import type { ToolContext } from "../../hub/hub";
import { mayRead } from "../../tools/reach";
import type { TabTarget } from "../../tools/tab-target";
import { ToolReply } from "../../tools/tool";
import { documentIn, type Survey, surveyTab } from "./frames";
import { type PageDocument, staleReference } from "./in-page";
import { reportListeners } from "./listeners";
import type { TabWork } from "./work";

/** An outline of a document, with that of each frame that the client may read under the frame's line. */
export async function outlineWithFrames(
  work: TabWork,
  document: PageDocument,
  part: OutlinePart,
  context: ToolContext,
  known?: Survey,
): Promise<Outline> {
  const { session } = work;
  if (session) await work.step(() => reportListeners(session, document));
  const outline = await work.ask(document, "outline", part);
  if (!outline) throw staleReference(part.ref ?? "");
  if (!outline.frames.length) return outline;

  const survey = known ?? (await surveyTab(document.tabId));
  const lines = outline.text.split("\n");
  for (const frame of outline.frames) {
    // A page's own words are in quotes, so only the frame's line can end like this.
    const index = lines.findIndex((line) => /^ *frame\b/.test(line) && line.endsWith(`[ref=${frame.ref}]`));
    const line = lines[index];
    if (line === undefined) continue;
    const indent = " ".repeat(line.search(/\S/));
    const inner = documentIn(document, frame, survey);
    if (!inner || !context.call.sees(inner.origin)) lines[index] = `${indent}frame`;
    else if (inner.origin !== document.origin && !mayRead(inner.origin, context))
      lines[index] = `${line} ${inner.origin} (another site's: give its ref to take_snapshot)`;
    else {
      context.call.noteRead(inner.origin);
      const read = await outlineWithFrames(work, inner, { ...part, ref: undefined }, context, survey).catch(
        () => undefined,
      );
      const inside = read?.text ? read.text.split("\n").map((one) => `${indent} ${one}`) : [];
      lines[index] = [`${line} ${inner.origin}${read ? "" : " (not answering)"}`, ...inside].join("\n");
    }
  }
  return { ...outline, text: lines.join("\n") };
}

/** One part of a page's text, under the lines that say where it is from. */
export function pagedText(aim: TabTarget, title: string, text: string, page: number, pages: number): ToolReply {
  if (page > pages) throw invalidArguments([{ path: ["page"], message: `The last page is ${pages}.` }]);
  const place =
    pages > 1 ? [`Page ${page} of ${pages}.${page < pages ? ` Ask for page ${page + 1} to go on.` : ""}`] : [];
  const lines = [`Tab ${aim.tabId}: ${JSON.stringify(title)} ${aim.url}`, ...place, "", text];
  return new ToolReply(lines.join("\n"), `Read ${title || aim.url}`);
}
