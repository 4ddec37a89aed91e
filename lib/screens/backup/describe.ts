import { permissions } from "../../data/policy/permissions";
import { servers } from "../../data/servers/stored";
import { userScripts } from "../../data/user-scripts/stored";
import { type ClientRule, ruleFor } from "../../shared/policy/permissions";
import { readHeader } from "../../shared/user-scripts/header";
import { crossingText, grantText, UNKNOWN_OWNER } from "../approvals/grants";
import { identify } from "../approvals/wording";
import { PROVIDERS } from "../models/providers";
import { type ModelChoice, modelSettings } from "../models/settings";
import { isCut } from "./secrets";
import type { Current, WaitingItem } from "./waiting";

/** What the person reads before they confirm an item. */
export interface Description {
  title: string;
  lines: string[];
  /** Warns that the item grants more than such items usually do. */
  warning?: string;
  /** What the person has now, and would lose. */
  replaces?: string;
  code?: string;
}

/** With an extension's whole ID, since a file can give it any name. */
function clientOf(id: string): string {
  const { noun, key } = identify(id);
  return key === undefined ? noun : `${noun} ${key}`;
}

function reachText({ access, sites, trusted }: ClientRule): string {
  if (access === "denied") return "Denied";
  return `${trusted ? "Fully trusted" : "Allowed"} on ${sites === "all" ? "all sites" : sites.join(", ") || "no sites"}`;
}

function describeClient(rule: ClientRule, current: Current): Description {
  const mine = current.get(permissions).clients.find(({ id }) => id === rule.id);
  const isTrusted = rule.trusted && rule.access === "granted";
  return {
    title: clientOf(rule.id),
    lines: [
      ...(identify(rule.id).kind === "extension" && rule.name ? [`Calls itself “${rule.name}”`] : []),
      reachText(rule),
      ...(isTrusted ? ["It would run every tool there unasked, destructive ones too."] : []),
    ],
    warning: isTrusted ? "Full trust" : undefined,
    replaces: mine && reachText(mine),
  };
}

const modelText = ({ provider, baseUrl, model }: ModelChoice): string =>
  `${model} (${PROVIDERS[provider].label})${baseUrl && ` at ${baseUrl}`}`;

function describeModel(item: WaitingItem & { kind: "model" }, current: Current): Description {
  const { provider, providers } = current.get(modelSettings);
  const isUsed = (item.inUse && !isCut(item.baseUrl)) || provider === item.provider;
  const host =
    item.provider === "device" ? "Chrome's on-device model" : (URL.parse(item.baseUrl)?.host ?? item.baseUrl);
  const lost = [...new Set([item.provider, isUsed ? provider : undefined])].flatMap((id) =>
    id && providers[id] ? [modelText({ provider: id, ...providers[id] })] : [],
  );
  return {
    title: modelText(item),
    lines: [
      isUsed ? `Your chats would go to ${host}.` : `Your chats would go to ${host} once you choose it under Models.`,
      ...(isCut(item.baseUrl) ? ["Part of its address was left out. Enter it in full under Models."] : []),
    ],
    warning: item.baseUrl === PROVIDERS[item.provider].baseUrl ? undefined : "Custom address",
    replaces: lost.join("; ") || undefined,
  };
}

function describeScript(id: string, current: Current): Description {
  const { code = "" } = current.get(userScripts).find((script) => script.id === id) ?? {};
  const { name, matches, problem } = readHeader(code);
  return {
    title: name,
    lines: [problem ?? `It would run on ${matches.join(", ")} and can do there all that you can.`],
    code,
  };
}

function describeServer(name: string, current: Current): Description {
  const { url = "" } = current.get(servers).find((server) => server.name === name) ?? {};
  const effect = isCut(url)
    ? "Part of its address was left out, so it stays off. Enter it in full under Servers."
    : `Tabwire would connect to ${URL.parse(url)?.host}. If that needs a token, enter it under Servers.`;
  return { title: `${name} at ${url}`, lines: [effect] };
}

export function describe(item: WaitingItem, current: Current): Description {
  const clientLine = (id: string): string =>
    clientOf(id) + (ruleFor(current.get(permissions), id)?.access === "granted" ? "" : ", once it is allowed");
  switch (item.kind) {
    case "client":
      return describeClient(item, current);
    case "grant":
      return {
        title: grantText(item),
        lines: [`For ${clientLine(item.client)}`, ...(item.owner === "unknown" ? [UNKNOWN_OWNER] : [])],
        warning: item.owner === "any" ? "Whole site" : item.coversRisk ? "Even if destructive" : undefined,
      };
    case "crossing":
      return { title: crossingText(item.from, item.to), lines: [`For ${clientLine(item.client)}`] };
    case "model":
      return describeModel(item, current);
    case "note":
      return {
        title: item.text,
        lines: [`Models would be told this ${item.origin ? `on ${item.origin}` : "in every chat"}.`],
      };
    case "script":
      return describeScript(item.id, current);
    case "server":
      return describeServer(item.name, current);
  }
}

export const GROUPS: Record<WaitingItem["kind"], string> = {
  client: "Clients",
  grant: "Tools that would run unasked",
  crossing: "Data that could cross between sites",
  model: "Models",
  note: "Notes",
  server: "Servers",
  script: "Scripts",
};
