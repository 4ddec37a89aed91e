import type { ForeignFrame } from "../../../shared/protocol/reader";
import { within } from "../../../shared/util/time";
import { webOriginOf } from "../../../shared/util/web-tabs";
import type { ToolContext } from "../../hub/hub";
import { inPage, type PageDocument } from "./in-page";

const SURVEY_MS = 2000;

interface FrameFacts {
  path: string;
  origin: string;
  url: string;
  width: number;
  height: number;
}

/** Runs in each frame's isolated world, so it can use nothing from outside itself. The path is `framePath`'s. */
function describeFrame(): FrameFacts {
  let path = "";
  for (let view: Window = window; view !== view.parent; view = view.parent) {
    let index = 0;
    while (index < view.parent.length && view.parent[index] !== view) index++;
    path = `/${index}${path}`;
  }
  return { path, origin, url: location.href, width: innerWidth, height: innerHeight };
}

export type Survey = (FrameFacts & { documentId: string })[];

/** All the documents in a tab. Chrome vouches for each one's ID, and a page can't change what this world sees. */
export async function surveyTab(tabId: number): Promise<Survey> {
  const injection = { target: { tabId, allFrames: true }, func: describeFrame, injectImmediately: true };
  const answers = (await within(SURVEY_MS, chrome.scripting.executeScript(injection))) ?? [];
  return answers.flatMap(({ result, documentId }) => (result ? [{ ...result, documentId }] : []));
}

/** The document that a frame shows. Frames in shadow roots share a path, and are told apart by their size. */
export function documentIn(parent: PageDocument, frame: ForeignFrame, survey: Survey): PageDocument | undefined {
  const placed = survey.filter(({ path }) => path === frame.path);
  const isSized = ({ width, height }: FrameFacts): boolean => width === frame.width && height === frame.height;
  const [found, twin] = placed.length > 1 ? placed.filter(isSized) : placed;
  if (!found || twin) return undefined;
  // A sandboxed frame has no origin, and belongs to the site that it came from.
  const origin = webOriginOf(found.origin) ?? webOriginOf(found.url) ?? parent.origin;
  const { documentId, url } = found;
  return { tabId: parent.tabId, documentId, origin, url, parent: { document: parent, ref: frame.ref } };
}

/** The frames of other origins in a document, but for those that are hidden from the client. */
export async function framesIn(parent: PageDocument, { call }: ToolContext, known?: Survey): Promise<PageDocument[]> {
  const survey = known ?? (await surveyTab(parent.tabId));
  if (survey.every(({ origin }) => origin === parent.origin)) return [];
  const frames = await inPage(parent, "foreignFrames");
  return frames.flatMap((frame) => documentIn(parent, frame, survey) ?? []).filter(({ origin }) => call.sees(origin));
}

/** A document and the frames inside it at any depth, outermost first. A frame that doesn't answer has none. */
export async function documentsFrom(top: PageDocument, context: ToolContext): Promise<PageDocument[]> {
  const survey = await surveyTab(top.tabId);
  const found = [top];
  for (const document of found) found.push(...(await framesIn(document, context, survey).catch(() => [])));
  return found;
}

export const topOf = (document: PageDocument): PageDocument =>
  document.parent ? topOf(document.parent.document) : document;
