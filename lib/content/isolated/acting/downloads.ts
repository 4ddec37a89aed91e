import { downloadKey } from "../../../shared/files/link";
import type { ActionRecord, Actor } from "../../../shared/protocol/acting";

const KEPT_MS = 60_000;

/** By `downloadKey`: what the page has made to download. */
const made = new Map<string, Promise<Blob | undefined>>();
let record: ActionRecord = {};
let hasPosted = false;

const load = (url: string): Promise<Blob | undefined> =>
  fetch(url)
    .then((response) => response.blob())
    .catch(() => undefined);

/** Most pages revoke a blob's URL right after their click on it. This event comes during that click. */
function onNavigate(event: Event): void {
  const { destination, downloadRequest: name } = event as NavigateEvent;
  const key = downloadKey(destination.url);
  if (name !== null) record.downloads = [...(record.downloads ?? []), { url: key, name }];
  if (!/^(blob|data):/.test(key)) return;
  const blob = load(destination.url);
  made.set(key, blob);
  setTimeout(() => made.get(key) === blob && made.delete(key), KEPT_MS);
}

/** Unlike `submit`, this event also comes for a script's `form.submit()`. */
function onFormData({ target }: Event): void {
  hasPosted ||= Element.prototype.matches.call(target, '[method="post" i], :has([formmethod="post" i])');
}

/** Notes an action's downloads in its record. The listeners stay, since an export may come long after the click. */
export function noteDownloads(element: HTMLElement, actionRecord: ActionRecord): void {
  record = actionRecord;
  hasPosted = false;
  for (const view of [window, element.ownerDocument.defaultView]) {
    view?.navigation?.addEventListener("navigate", onNavigate);
    view?.addEventListener("formdata", onFormData, true);
  }
}

export const downloadActor: Pick<Actor, "downloadPart" | "hasPosted"> = {
  async downloadPart(key, start, end) {
    const blob = await (made.get(key) ?? (key.startsWith("blob:") ? load(key) : undefined));
    if (!blob) return null;
    const base64 = new Uint8Array(await blob.slice(start, end).arrayBuffer()).toBase64();
    return { base64, size: blob.size, type: blob.type };
  },
  hasPosted: () => hasPosted,
};
