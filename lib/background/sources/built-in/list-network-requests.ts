import { z } from "zod";
import { invalidArguments } from "../../../shared/calls/errors";
import { dataResult } from "../../../shared/calls/results";
import { countOf, head } from "../../../shared/util/format";
import type { JsonObject } from "../../../shared/util/json";
import type { ToolContext } from "../../hub/hub";
import { attach, noDebugger, wasCancelled } from "../../page-actions/debugger/session";
import { checkCancellation } from "../../page-actions/engine/perform";
import { aimAtTab, type TabTarget } from "../../tools/tab-target";
import { defineTool } from "../../tools/tool";
import { NetworkWatch, watchOf } from "./network-watch";

const TOOL = "list_network_requests";
const BODY_LENGTH = 20_000;

interface NetworkTarget extends TabTarget {
  readBodies?(): Promise<JsonObject>;
}

const cut = (text: string): string =>
  text.length > BODY_LENGTH ? `${head(text, BODY_LENGTH)}\n[Cut from ${countOf(text.length, "character")}.]` : text;

async function bodiesOf({ session }: NetworkWatch, requestId: string | undefined): Promise<JsonObject> {
  const ask = <Result>(method: string): Promise<Result | undefined> =>
    session.send<Result>(method, { requestId }).catch(() => undefined);
  const [sent, received] = await Promise.all([
    ask<{ postData: string; base64Encoded?: boolean }>("Network.getRequestPostData"),
    ask<{ body: string; base64Encoded: boolean }>("Network.getResponseBody"),
  ]);
  const shown = (text: string, isBinary?: boolean): string => (isBinary ? "[Not text.]" : cut(text));
  return {
    ...(sent && { requestBody: shown(sent.postData, sent.base64Encoded) }),
    ...(received
      ? { responseBody: shown(received.body, received.base64Encoded) }
      : { note: "Chrome has no answer to give. It is still coming, had no body, or went with its page." }),
  };
}

/** A body is data of the site that the request went to, whichever page made it. */
function aimAtBodies(page: TabTarget, id: number, { call }: ToolContext): NetworkTarget {
  const watch = watchOf(page);
  const request = watch?.requests.find(({ seen, origin }) => seen.id === id && call.sees(origin));
  if (!watch || !request)
    throw invalidArguments([{ path: ["id"], message: "This tab has no such request now. List its requests again." }]);
  const { origin, seen } = request;
  return {
    ...page,
    origin,
    url: seen.url,
    alwaysAsks: `This reads all that the page sent to ${seen.url} and got back, which can hold passwords and keys.`,
    async readBodies() {
      call.noteRead(page.origin);
      return { ...seen, ...(await bodiesOf(watch, request.requestId)) };
    },
  };
}

async function startWatching(aim: TabTarget): Promise<JsonObject> {
  await checkCancellation(aim);
  const session = await attach(aim.tabId);
  if (typeof session === "string") throw noDebugger(`Requests can't be watched, since ${session}.`, session);
  if (!watchOf(aim)) new NetworkWatch(session, aim.origin);
  return { requests: [], note: "Watching began just now, for five minutes. Use or reload the page, then ask again." };
}

export const listNetworkRequests = defineTool({
  name: TOOL,
  description: "Lists a tab's fetches, to learn a site's API. Watches for 5 minutes from the first call.",
  input: z.object({
    tabId: z.int().optional(),
    id: z.int().optional().describe("Gives this request's bodies."),
  }),
  async aim({ tabId, id }, context): Promise<NetworkTarget> {
    const tab = await aimAtTab(tabId, context, { tool: TOOL, readOnly: "reading", hasArguments: false });
    // It attaches the debugger, so even the chat's own tab is asked about.
    const page: TabTarget = { ...tab, readOnly: false, limit: (await wasCancelled()) ? "once" : undefined };
    return id === undefined ? page : aimAtBodies(page, id, context);
  },
  async run(_args, { call }, aim) {
    if (aim.readBodies) return dataResult(await aim.readBodies());
    const watch = watchOf(aim);
    if (!watch) return dataResult(await startWatching(aim));
    const requests = watch.requests.filter(({ origin }) => call.sees(origin)).map(({ seen }) => seen);
    return dataResult({ requests, secondsLeft: Math.round((watch.endsAt - Date.now()) / 1000) });
  },
});
