/* Chrome shows a PDF in a document of the PDF's own site. These run there, so they can use nothing from outside. */

export interface FrameSurvey {
  url: string;
  origin: string;
  showsPdf: boolean;
  hasReferrer: boolean;
  /** The addresses that its markup embeds. */
  embeds: string[];
}

export function surveyFrame(): FrameSurvey {
  const elements = document.querySelectorAll<HTMLEmbedElement | HTMLObjectElement>("embed, object, iframe, frame");
  return {
    url: location.href,
    origin,
    showsPdf: document.contentType === "application/pdf" && (window === top || innerWidth * innerHeight > 0),
    hasReferrer: !!document.referrer,
    embeds: [...elements].map((element) => ("data" in element ? element.data : element.src)),
  };
}

export const linksTo = (url: string): boolean => [...document.links].some(({ href }) => href === url);

/** The PDF as base64, or false if it is over `limit`. Null if it can't be had, as from a link that works once. */
export async function fetchOwnPdf(cache: RequestCache, limit: number): Promise<string | false | null> {
  try {
    const response = await fetch(location.href, { cache, mode: "same-origin", signal: AbortSignal.timeout(25_000) });
    if (!response.ok || !response.body) return null;
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for await (const chunk of response.body) {
      size += chunk.length;
      if (Math.max(size, Number(response.headers.get("content-length"))) > limit) return false;
      chunks.push(chunk);
    }
    const blob = new Blob(chunks);
    const isPdf = (await blob.slice(0, 1024).text()).includes("%PDF-");
    return isPdf || /pdf/.test(response.headers.get("content-type") ?? "")
      ? new Uint8Array(await blob.arrayBuffer()).toBase64()
      : null;
  } catch {
    return null;
  }
}

/** Has Chrome's viewer select all and give the text. Null if it doesn't answer, as while it asks for a password. */
export function askViewerForText(): Promise<string | null> {
  const viewer = chrome.dom.openOrClosedShadowRoot(document.body)?.querySelector("iframe")?.contentWindow;
  const signal = AbortSignal.timeout(5000);
  return new Promise((resolve) => {
    const onMessage = ({ source, data }: MessageEvent): void => {
      if (source === viewer && data?.type === "getSelectedTextReply") resolve(String(data.selectedText));
    };
    addEventListener("message", onMessage, { signal });
    signal.addEventListener("abort", () => resolve(null));
    for (const type of ["selectAll", "getSelectedText"]) viewer?.postMessage({ type }, "*");
  });
}
