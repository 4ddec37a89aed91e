import {
  CHAT_ID,
  CHAT_RULE,
  type ClientRule,
  type Crossing,
  type Grant,
  isNameless,
  type Permissions,
  ruleFor,
} from "../../shared/policy/permissions";
import type { ClientLabel } from "../../shared/protocol/control";
import { permissions } from "./permissions";

export type Edit = (permissions: Permissions) => Permissions;

/** Says whether the edit was saved. The store itself shows a failure on every screen. */
export const editPermissions = (edit: Edit): Promise<boolean> =>
  permissions.change(edit).then(
    () => true,
    () => false,
  );

export const allowedClients = ({ clients }: Permissions): ClientRule[] => [
  CHAT_RULE,
  ...clients.filter(({ id, access }) => id !== CHAT_ID && access === "granted"),
];

const isSameGrant = (a: Grant, b: Grant): boolean =>
  a.client === b.client && a.origin === b.origin && a.tool === b.tool && a.owner === b.owner;
/** A grant also replaces one for the same tool name whose owner is `unknown`. */
export const replacesGrant = (grant: Grant, other: Grant): boolean =>
  isSameGrant(grant, other) || isSameGrant({ ...grant, owner: "unknown" }, other);
export const isSameCrossing = (a: Crossing, b: Crossing): boolean =>
  a.client === b.client && a.from === b.from && a.to === b.to;

export const setClient =
  (id: string, fields: Partial<ClientRule>): Edit =>
  (all) => {
    const rule: ClientRule = {
      id,
      name: "",
      access: "denied",
      sites: [],
      trusted: false,
      ...ruleFor(all, id),
      ...fields,
    };
    const isKnown = all.clients.some((other) => other.id === id);
    return {
      ...all,
      clients: isKnown ? all.clients.map((other) => (other.id === id ? rule : other)) : [...all.clients, rule],
    };
  };

/** Revokes a client, or lifts its denial: it has to ask again. */
export const forgetClient =
  (id: string): Edit =>
  (all) => ({
    ...all,
    clients: all.clients.filter((rule) => rule.id !== id),
    grants: all.grants.filter(({ client }) => client !== id),
    crossings: all.crossings.filter(({ client }) => client !== id),
  });

export const forgetNameless: Edit = (all) =>
  all.clients.reduce((rest, { id }) => (isNameless(id) ? forgetClient(id)(rest) : rest), all);

export const blockClient =
  ({ id, name }: ClientLabel): Edit =>
  (all) =>
    setClient(id, { name, access: "denied" })(forgetClient(id)(all));

export const removeGrant =
  (grant: Grant): Edit =>
  (all) => ({ ...all, grants: all.grants.filter((other) => !isSameGrant(other, grant)) });

export const addGrant =
  (grant: Grant): Edit =>
  (all) => ({ ...all, grants: [...all.grants.filter((other) => !replacesGrant(grant, other)), grant] });

export const removeCrossing =
  (crossing: Crossing): Edit =>
  (all) => ({ ...all, crossings: all.crossings.filter((other) => !isSameCrossing(other, crossing)) });

export const addCrossing =
  (crossing: Crossing): Edit =>
  (all) => ({ ...all, crossings: [...removeCrossing(crossing)(all).crossings, crossing] });

export const setBlocked =
  (origin: string, blocked: boolean): Edit =>
  (all) => ({
    ...all,
    blockedSites: [...all.blockedSites.filter((site) => site !== origin), ...(blocked ? [origin] : [])],
  });
