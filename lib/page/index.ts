import { fromLine, openBus, TO_PAGE, TO_RELAY, toLine } from "../protocol/frame";
import { listAll } from "./all-tools";
import { executeForPage, supplyCurrentApi } from "./current-api";
import { PEER, type Peer, peerOf } from "./events";
import { supplySubmitEvent } from "./forms/run";
import { lookForForms, watchForms } from "./forms/watch";
import { adoptTools, wrapNativeApi } from "./native-api";
import { onOfferChange, revision, takeOffer } from "./offer";
import { supplyOlderApi } from "./older-api";
import { listenForServer, listing } from "./page-server";
import { answerRequest, cancelRequest } from "./requests";
import { type ModelContext, modelContextOf, ownTools } from "./tool";

/** Runs in the page's own world, before its scripts, or late when Tabwire is installed beside open tabs. */
export function startPageScript(): void {
  if (peerOf(window)) return;
  const late = document.readyState !== "loading";
  const found = modelContextOf(document) ?? modelContextOf(navigator);
  const supplied = !found;
  const isNative =
    !!found && `${Object.getPrototypeOf(found).constructor}`.includes("[native code]") && found instanceof EventTarget;
  const context: () => ModelContext = found ? () => found : supplyCurrentApi();
  const canAdopt = !!found?.getTools && !!found.addEventListener;

  if (isNative) wrapNativeApi(found);
  if (supplied || isNative) supplyOlderApi(context);
  if (supplied) {
    supplySubmitEvent();
    watchForms();
  }
  const adopting = canAdopt ? adoptTools(found, isNative, late) : undefined;
  const look = (): void => {
    if (supplied) lookForForms();
  };
  const peer: Peer = {
    context,
    supplied,
    execute: executeForPage,
    tools() {
      look();
      return ownTools();
    },
  };
  Object.defineProperty(performance, PEER, { value: peer });

  const catchUp = (): Promise<unknown> | undefined => {
    look();
    return listing ?? adopting?.();
  };
  const send = openBus(TO_PAGE, TO_RELAY, (line) => {
    const [kind, id, json] = fromLine(line);
    if (kind === "request") void answerRequest(id, json, send, catchUp);
    else if (kind === "cancel") cancelRequest(id);
    else if (kind === "pull") send(toLine("offer", 0, takeOffer(listAll(), id === 1, supplied)));
    else if (kind === "probe") {
      look();
      if (id && revision) send(toLine("changed"));
      send(toLine("here", 0, String(late && !canAdopt)));
    }
  });
  onOfferChange(() => send(toLine("changed")));
  listenForServer(late, async () => {
    try {
      return (await context().getTools()).map((tool) => tool.name);
    } catch {
      return [];
    }
  });
  if (late) look();
}
