import type { ContentBlock } from "@modelcontextprotocol/sdk/types.js";
import { getTab } from "../../../data/tabs/documents";
import { cannotRun, invalidArguments } from "../../../shared/calls/errors";
import { MAX_FILE_BYTES } from "../../../shared/files/link";
import type { DocumentPart } from "../../../shared/protocol/offscreen";
import { messageOf } from "../../../shared/util/errors";
import { formatBytes, shorten } from "../../../shared/util/format";
import { splitIntoPages } from "../../../shared/util/pages";
import { within } from "../../../shared/util/time";
import { webOriginOf } from "../../../shared/util/web-tabs";
import { partContent, readPart } from "../../files/read-file";
import { linkTo, saveFile } from "../../files/store";
import type { ToolContext } from "../../hub/hub";
import { mayRead } from "../../tools/reach";
import type { PageDocument } from "./in-page";
import { injectionTarget } from "./in-page";
import { askViewerForText, fetchOwnPdf, linksTo, surveyFrame } from "./pdf-frames";
import { TabWork } from "./work";

const SURVEY_MS = 2000;
const MAX_EMBEDDED = 3;
/** The ways to a page that send no form. A reload may have sent one again. */
const PLAIN_VISITS = ["link", "typed", "auto_bookmark", "auto_toplevel", "generated"];
const FROM_VIEWER =
  "(This is the text of Chrome's viewer, without its pages and columns. The file itself can't be had again, or only by sending a form again.)";

export interface ShownPdf extends PageDocument {
  isEmbedded: boolean;
  /** A page's markup names its address, so no form made it. */
  isNamed: boolean;
  hasReferrer: boolean;
}

/** The PDF that a tab shows, or those in its page, but for any that is hidden from the client. */
export async function pdfsIn({ tabId, documentId }: PageDocument, { call }: ToolContext): Promise<ShownPdf[]> {
  const injection = { target: { tabId, allFrames: true }, func: surveyFrame, injectImmediately: true };
  const frames = (await within(SURVEY_MS, chrome.scripting.executeScript(injection))) ?? [];
  // The tab has moved on from the document that the call was permitted for.
  if (!frames.some((frame) => frame.documentId === documentId)) return [];
  const named = frames.flatMap(({ result }) => result?.embeds ?? []);
  return frames.flatMap(({ result, documentId: own }) => {
    const origin = result?.showsPdf && webOriginOf(result.origin);
    if (!origin || !call.sees(origin)) return [];
    const { url, hasReferrer } = result;
    return {
      tabId,
      documentId: own,
      origin,
      url,
      hasReferrer,
      isEmbedded: own !== documentId,
      isNamed: named.includes(url),
    };
  });
}

function nameOf({ url }: ShownPdf): string {
  const last = url.startsWith("blob:") ? "" : new URL(url).pathname.split("/").at(-1);
  const name = new URLSearchParams(`name=${last?.replace(/[+&]/g, encodeURIComponent)}`).get("name");
  return `${name?.replace(/\.pdf$/i, "") || "document"}.pdf`;
}

async function inFrame<Args extends unknown[], Result>(
  pdf: ShownPdf,
  func: (...args: Args) => Promise<Result>,
  ...args: Args
): Promise<Result | undefined> {
  const injection = { target: injectionTarget(pdf), func, args, injectImmediately: true };
  const [answer] = await chrome.scripting.executeScript(injection).catch(() => []);
  return answer?.result as Result | undefined;
}

/** Chrome calls it a link whatever opened a new tab, so the page that did must have such a link. */
async function wasOpenedByLink({ tabId, url, hasReferrer }: ShownPdf): Promise<boolean> {
  const opener = (await getTab(tabId))?.openerTabId;
  if (opener === undefined) return !hasReferrer;
  const injection = { target: { tabId: opener, allFrames: true }, func: linksTo, args: [url] as [string] };
  return !!(await within(SURVEY_MS, chrome.scripting.executeScript(injection)))?.some(({ result }) => result);
}

async function cameWithoutForm(pdf: ShownPdf, { call }: ToolContext): Promise<boolean> {
  if (pdf.isEmbedded) return pdf.isNamed;
  return TabWork.run(call, pdf.tabId, true, async (work) => {
    if (!work.session) return false;
    type History = { currentIndex: number; entries: { transitionType: string }[] };
    const { currentIndex, entries } = await work.send<History>("Page.getNavigationHistory");
    const visit = entries[currentIndex]?.transitionType ?? "";
    return visit === "link" && currentIndex === 0 ? wasOpenedByLink(pdf) : PLAIN_VISITS.includes(visit);
  });
}

/** From Chrome's cache, or else from the site, unless that could be sending a form again. */
async function bytesOfPdf(pdf: ShownPdf, context: ToolContext): Promise<Blob | undefined> {
  let base64 = await inFrame(pdf, fetchOwnPdf, "only-if-cached", MAX_FILE_BYTES);
  if (base64 === null && (await cameWithoutForm(pdf, context)))
    base64 = await inFrame(pdf, fetchOwnPdf, "default", MAX_FILE_BYTES);
  if (base64 === false) throw cannotRun(`${nameOf(pdf)} is over the limit of ${formatBytes(MAX_FILE_BYTES)}.`);
  return base64 ? new Blob([Uint8Array.fromBase64(base64)], { type: "application/pdf" }) : undefined;
}

async function viewerPart(pdf: ShownPdf, page: number): Promise<DocumentPart> {
  const text = await inFrame(pdf, askViewerForText);
  if (!text?.trim())
    throw cannotRun(
      `Chrome's viewer gives no text for ${nameOf(pdf)}. It may be a scan, which a screenshot shows, or have a password. Tabwire sends no form again to get the file, so download it and attach it.`,
    );
  const pages = splitIntoPages(text.replace(/\r\n/g, "\n"));
  if (page > pages.length) throw invalidArguments([{ path: ["page"], message: `The last page is ${pages.length}.` }]);
  return { text: `${FROM_VIEWER}\n${pages[page - 1]}`, last: page, pages: pages.length };
}

/** A PDF from `page` on. Reading its start keeps it as a file, so that it can be uploaded elsewhere. */
export async function readShownPdf(pdf: ShownPdf, page: number, context: ToolContext): Promise<ContentBlock[]> {
  const name = nameOf(pdf);
  const blob = await bytesOfPdf(pdf, context);
  if (!blob)
    return partContent(await viewerPart(pdf, page), pdf.isEmbedded ? "Download it, and read it from" : undefined);
  const content = partContent(await readPart(blob, name, page), pdf.isEmbedded ? "Ask read_file for" : undefined);
  if (page > 1) return content;
  return [...content, linkTo(await saveFile(context, { name, mimeType: blob.type, blob, origins: [pdf.origin] }))];
}

/** The start of each PDF in a page. One that can't be read leaves the page's own text standing. */
export async function readEmbeddedPdfs(pdfs: ShownPdf[], site: string, context: ToolContext): Promise<ContentBlock[]> {
  const content: ContentBlock[] = [];
  const say = (text: string): number => content.push({ type: "text", text });
  for (const [index, pdf] of pdfs.entries()) {
    if (pdf.origin !== site && !mayRead(pdf.origin, context)) {
      say(`The page embeds a PDF from ${pdf.origin}. Ask for that site with request_sites to read it.`);
      continue;
    }
    context.call.noteRead(pdf.origin);
    say(`The page embeds the PDF ${JSON.stringify(nameOf(pdf))} from ${shorten(pdf.url, 300)}`);
    if (index >= MAX_EMBEDDED) say("Open it in a tab to read it.");
    else
      await readShownPdf(pdf, 1, context).then(
        (read) => content.push(...read),
        (error) => say(messageOf(error)),
      );
  }
  return content;
}
