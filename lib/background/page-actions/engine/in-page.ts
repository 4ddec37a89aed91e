import { HubError, tabIsBusy } from "../../../shared/calls/errors";
import type { Actor, ActorHost, Obstacle } from "../../../shared/protocol/acting";
import type { Reader, ReaderHost } from "../../../shared/protocol/reader";
import type { TableReader } from "../../../shared/protocol/tables";
import { messageOf } from "../../../shared/util/errors";
import { within } from "../../../shared/util/time";

/** A large page takes long to outline. */
const READING_MS = 30_000;
const ANSWER_MS = 8000;
const OF_TABLES: Method[] = ["tableSize", "table", "scrollTable", "scrolledTable", "nextControl"];
const OUTLINING: Method[] = [
  ...OF_TABLES,
  "outline",
  "article",
  "find",
  "remember",
  "changes",
  "hasText",
  "inBanner",
  "foreignFrames",
];
/** A large file takes as long to reach the page. */
const CARRYING: Method[] = ["attachFile", "dropFile"];
/** These do to the page what input would. */
export const CHANGING: Method[] = [
  "clickByScript",
  "fillByScript",
  "pressByScript",
  "paste",
  "commit",
  "scroll",
  "scrollTable",
  "attachFile",
  "dropFile",
];

/** A tab's own document, or that of another site's frame in it. */
export interface PageDocument {
  tabId: number;
  documentId: string;
  origin: string;
  url: string;
  /** For a frame: the document that it is in, and its reference there. */
  parent?: { document: PageDocument; ref: string };
}

export type PageApi = Reader & TableReader & Actor;
export type Method = keyof PageApi;
export type Returned<Name extends Method> = Awaited<ReturnType<PageApi[Name]>>;

type Reply = { value?: unknown; error?: string; isMissing?: true };

/** Runs in the page's isolated world, so it can use nothing from outside itself. */
async function callInPage(method: Method, json: string, deadline: number): Promise<Reply> {
  // A page that was busy gets here late, when the call has been reported as failed.
  if (Date.now() > deadline) return { error: "The page was too busy." };
  const { tabwireReader, tabwireActor } = globalThis as ReaderHost & ActorHost;
  const run = { ...tabwireReader, ...tabwireActor }[method] as ((...given: unknown[]) => unknown) | undefined;
  if (!run) return { isMissing: true };
  try {
    return { value: await run(...JSON.parse(json)) };
  } catch (error) {
    return { error: String(error) };
  }
}

export const injectionTarget = ({ tabId, documentId }: PageDocument): chrome.scripting.InjectionTarget => ({
  tabId,
  documentIds: [documentId],
});

/** The document was left, or its frame or tab closed. */
export class DocumentGone extends HubError {
  constructor(cause: string) {
    super("page_unreachable", `The page went away. ${cause}`);
  }
}

function scriptWith(method: Method): string {
  if (OF_TABLES.includes(method)) return "table.js";
  return method === "article" ? "article.js" : "reader.js";
}

async function ask(document: PageDocument, method: Method, args: unknown[], deadline: number): Promise<Reply> {
  const where = { target: injectionTarget(document), injectImmediately: true };
  const call = async (): Promise<Reply | undefined> => {
    // As JSON, since Chrome drops the nulls and refuses what is undefined.
    const given: Parameters<typeof callInPage> = [method, JSON.stringify(args), deadline];
    return (await chrome.scripting.executeScript({ ...where, func: callInPage, args: given }))[0]?.result;
  };
  let reply = await call();
  if (reply?.isMissing) {
    await chrome.scripting.executeScript({ ...where, files: [scriptWith(method)] });
    reply = await call();
  }
  if (!reply) throw new Error("It was left before it answered.");
  return reply;
}

/** Calls the reader or the actor in a document, and puts them there first if need be. */
export async function inPage<Name extends Method>(
  document: PageDocument,
  method: Name,
  ...args: Parameters<PageApi[Name]>
): Promise<Returned<Name>> {
  const ms = OUTLINING.includes(method) || CARRYING.includes(method) ? READING_MS : ANSWER_MS;
  const asking = ask(document, method, args, Date.now() + ms).catch((error) => new DocumentGone(messageOf(error)));
  const reply = await within(ms, asking);
  if (!reply) throw tabIsBusy();
  if (reply instanceof DocumentGone) throw reply;
  if (reply.error) throw new HubError("page_unreachable", `The page couldn't be worked. ${reply.error}`);
  return (reply.value ?? null) as Returned<Name>;
}

/** Whether the document is still there, and answers. */
export const isThere = (document: PageDocument): Promise<boolean> =>
  inPage(document, "owns", "").then(
    () => true,
    () => false,
  );

export const isObstacle = (value: unknown): value is Obstacle => typeof Object(value).obstacle === "string";

export const staleReference = (ref: string): HubError =>
  new HubError(
    "stale_reference",
    `The reference ${/^\w+$/.test(ref) ? `${ref} ` : ""}is stale: its element is gone, hidden or changed, so nothing ran. Call take_snapshot again.`,
  );
