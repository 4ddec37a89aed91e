import { toLine } from "../../../../shared/protocol/frame";
import { page, stateOf } from "../state";
import { adopting, adoptTools } from "./adopt";
import { listAll } from "./all-tools";
import { claim } from "./forms/run";
import { lookForForms } from "./forms/watch";
import { announceChange, takeOffer } from "./offer";
import { listenForServer, listing } from "./page-server";
import { answerRequest, cancelRequest } from "./requests";

function look(): void {
  if (page.supplied) lookForForms();
  if (page.foundContext) adoptTools(page.foundContext);
}

function catchUp(): Promise<unknown> | undefined {
  look();
  return listing ?? adopting;
}

function receive(kind: string, id: number, json: string): void {
  if (kind === "request") void answerRequest(id, json, catchUp);
  else if (kind === "cancel") cancelRequest(id);
  else if (kind === "pull") page.send(toLine("offer", 0, takeOffer(listAll(), id === 1)));
  else if (kind === "probe") {
    listenForServer();
    look();
  }
}

/** The second part of the page script: it lists the page's tools for the hub, runs them, and fills in its forms. */
export function startServing(): void {
  if (!stateOf(window) || page.serving) return;
  page.serving = { receive, changed: announceChange, look, claim };
  listenForServer();
  look();
  if (page.revision) announceChange();
}
