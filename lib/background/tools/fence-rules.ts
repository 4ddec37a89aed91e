import type { Bounds } from "../policy/gate";

type Condition = chrome.declarativeNetRequest.RuleCondition;
export type Rule = Omit<chrome.declarativeNetRequest.Rule, "id">;

/** All are below the static rules' priority, since an `allow` switches off every rule at or under its own. */
const PRIORITY = { others: 1, chosen: 2, blocked: 3 };

const SENDING: Condition["resourceTypes"] = ["main_frame", "sub_frame", "ping"];

const isWeb = (origin: string): boolean => /^https?:/.test(origin);

/** The origin's URLs, also those with a user name before the host. */
function urlsOf(origin: string): Condition[] {
  const { protocol, host, hostname } = new URL(origin);
  return [{ urlFilter: `|${origin}/` }, { urlFilter: `|${protocol}//*@${host}/`, requestDomains: [hostname] }];
}

/** The rules that keep the requests in `place` from a client's hidden sites. None if it has none. */
export function fenceRules({ sites, blocked }: Bounds, place: Condition): Rule[] {
  const rule = (type: "block" | "allow", priority: number, condition: Condition): Rule => ({
    priority,
    action: { type },
    condition: { resourceTypes: SENDING, ...place, ...condition },
  });
  const rules = blocked
    .filter(isWeb)
    .flatMap(urlsOf)
    .map((urls) => rule("block", PRIORITY.blocked, urls));
  if (sites === "all") return rules;
  return [
    ...rules,
    ...sites.filter(isWeb).map((site) => rule("allow", PRIORITY.chosen, { urlFilter: `|${site}/` })),
    rule("block", PRIORITY.others, { urlFilter: "|http", resourceTypes: ["main_frame"] }),
    // A page's embedded frames still load, or few sites would work.
    rule("block", PRIORITY.others, { urlFilter: "|http", requestMethods: ["post"] }),
  ];
}
