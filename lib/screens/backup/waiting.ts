import { z } from "zod";
import { hasNote, Note, savedNotes, withNote } from "../../data/notes/stored";
import { addCrossing, addGrant, isSameCrossing, replacesGrant, setClient } from "../../data/policy/edits";
import { fromVersion2, waitingFromVersion1 } from "../../data/policy/migrations";
import { permissions } from "../../data/policy/permissions";
import { servers } from "../../data/servers/stored";
import { defineStored, type Stored } from "../../data/storage/stored";
import { changeTogether, type Values } from "../../data/storage/together";
import { userScripts } from "../../data/user-scripts/stored";
import { ClientRule, Crossing, Grant, type Permissions, ruleFor } from "../../shared/policy/permissions";
import { ModelChoice, modelSettings } from "../models/settings";
import type { ImportEffect } from "./part";
import { isCut, plainAddress } from "./secrets";

const WaitingItem = z.discriminatedUnion("kind", [
  ClientRule.extend({ kind: z.literal("client") }),
  Grant.extend({ kind: z.literal("grant") }),
  Crossing.extend({ kind: z.literal("crossing") }),
  ModelChoice.extend({ kind: z.literal("model"), inUse: z.boolean() }),
  Note.omit({ id: true }).extend({ kind: z.literal("note") }),
  // These two are already in their own lists, switched off.
  z.object({ kind: z.literal("script"), id: z.string() }),
  z.object({ kind: z.literal("server"), name: z.string() }),
]);

export type WaitingItem = z.infer<typeof WaitingItem>;

/** Imported permissions, models, notes, user scripts and servers that await confirmation. Nothing outside the Backup section reads it. */
export const waiting = defineStored<WaitingItem[]>({
  key: "waiting",
  label: "what waits from a backup",
  version: 4,
  // Version 4 only adds notes.
  migrations: { 1: waitingFromVersion1, 2: fromVersion2, 3: (items) => items },
  schema: z.array(WaitingItem),
  initial: [],
});

/** The values that waiting items are about. */
const CONFIRMED_INTO = [permissions, modelSettings, savedNotes, userScripts, servers] as const;

export interface Current {
  get<T>(stored: Stored<T>): T;
}

export const keyOf = (item: WaitingItem): string => JSON.stringify(item, Object.keys(item).sort());

const reachOf = ({ access, sites, trusted }: ClientRule): string =>
  JSON.stringify(access === "denied" ? access : [trusted, sites === "all" ? sites : sites.toSorted()]);

/** Whether confirming it would change nothing, as it is in force or what it names has been deleted. */
export function isSettled(item: WaitingItem, current: Current): boolean {
  switch (item.kind) {
    case "client": {
      const mine = ruleFor(current.get(permissions), item.id);
      return !!mine && reachOf(mine) === reachOf(item);
    }
    case "grant":
      return current
        .get(permissions)
        .grants.some((mine) => replacesGrant(mine, item) && mine.coversRisk >= item.coversRisk);
    case "crossing":
      return current.get(permissions).crossings.some((mine) => isSameCrossing(mine, item));
    case "model": {
      const { provider, providers } = current.get(modelSettings);
      const mine = providers[item.provider];
      const isSame = mine?.model === item.model && [mine.baseUrl, plainAddress(mine.baseUrl)].includes(item.baseUrl);
      return isSame && (!item.inUse || provider !== undefined);
    }
    case "note":
      return hasNote(current.get(savedNotes), item);
    case "script":
      return !current.get(userScripts).some(({ id, enabled }) => id === item.id && !enabled);
    case "server":
      return !current.get(servers).some(({ name, enabled }) => name === item.name && !enabled);
  }
}

/** Adds an item to those that wait, unless there is nothing to confirm. */
export function hold(item: WaitingItem, values: Values): ImportEffect {
  if (isSettled(item, values)) return "present";
  const key = keyOf(item);
  if (values.get(waiting).some((other) => keyOf(other) === key)) return "still waiting";
  values.change(waiting, (all) => [...all, item]);
  return "waiting";
}

function putInForce(item: WaitingItem, values: Values): void {
  const permit = (edit: (all: Permissions) => Permissions): void => values.change(permissions, edit);
  if (item.kind === "client") permit(setClient(item.id, item));
  else if (item.kind === "grant") permit(addGrant(item));
  else if (item.kind === "crossing") permit(addCrossing(item));
  else if (item.kind === "note") values.change(savedNotes, (all) => withNote(all, item));
  else if (item.kind === "script")
    values.change(userScripts, (all) => all.map((one) => (one.id === item.id ? { ...one, enabled: true } : one)));
  else if (item.kind === "server")
    values.change(servers, (all) =>
      all.map((one) => (one.name === item.name ? { ...one, enabled: !isCut(one.url) } : one)),
    );
  else
    values.change(modelSettings, ({ provider, providers }) => ({
      provider: item.inUse && !isCut(item.baseUrl) ? item.provider : provider,
      providers: { ...providers, [item.provider]: item },
    }));
}

/** Ends the wait of these items. One that another window has answered meanwhile is left as it was answered. */
export const answerWaiting = (items: WaitingItem[], answer: "confirm" | "discard"): Promise<void> =>
  changeTogether([waiting.key, ...CONFIRMED_INTO.map(({ key }) => key)], "your answer", (values) => {
    const keys = new Set(items.map(keyOf));
    const answered = values.get(waiting).filter((item) => keys.has(keyOf(item)));
    if (answer === "confirm") for (const item of answered) if (!isSettled(item, values)) putInForce(item, values);
    values.change(waiting, (all) => all.filter((item) => !keys.has(keyOf(item))));
  });
