import { expect, test } from "vitest";
import { setBlocked } from "../../../lib/data/policy/edits";
import { codeOf, registers, tool } from "../support";
import { allowed, answer, approvalIn, openPanel, setPermissions } from "../support/approvals";
import { browserWithClient, EXAMPLE_CLIENT } from "../support/outside";

const kit = browserWithClient();

/** A page whose element "Go" leads to another site. `TO` in its body is a URL there, and `/hop` redirects to that. */
async function pageLeadingAway(body, tab = undefined) {
  const [site, other] = [kit.site(), kit.site()];
  const to = other.put("/in", "<title>Other</title>");
  site.put("/hop", "", { location: to });
  site.put("/inner", `<form action="${to}"><button>Go</button></form>`);
  const url = site.put("/", body.replaceAll("TO", to).replaceAll("HOST", new URL(to).host));
  await tab?.goto(url);
  const page = tab ?? (await kit.browser.open(url));
  const { text } = await kit.hub.call("take_snapshot");
  const args = { tabId: Number(text.match(/^Tab (\d+)/)[1]), ref: text.match(/"Go" \[ref=(\w+)/)[1] };
  return { site, other, page, args };
}

const block = (other, fields = { trusted: true }) =>
  setPermissions(kit.hub.page, allowed(EXAMPLE_CLIENT, fields), setBlocked(other.origin, true));
const confine = (site) =>
  setPermissions(kit.hub.page, allowed(EXAMPLE_CLIENT, { trusted: true, sites: [site.origin] }));
const fences = () => kit.hub.page.evaluate("chrome.declarativeNetRequest.getSessionRules()");

const WAYS_OUT = [
  ["a link", '<a href="TO">Go</a>'],
  ["a link's child", '<a href="TO"><span role="button">Go</span></a>'],
  ["a link under <base>", '<base href="TO"><a href="in">Go</a>'],
  ["a link's ping", '<a href="#" ping="/own TO">Go</a>'],
  ["an SVG link", '<svg><a xlink:href="TO" role="link"><text y="20">Go</text></a></svg>'],
  ["a form with a field named action", '<form action="TO"><input name="action"><button>Go</button></form>'],
  ["formaction", '<form><input type="image" alt="Go" aria-label="Go" formaction="TO"></form>'],
  ["a button outside its form", '<form id="f" action="TO"></form><button form="f">Go</button>'],
  ["a label", '<form action="TO"><button id="b" hidden></button></form><label for="b" role="button">Go</label>'],
  ["a form in a frame", '<iframe src="/inner"></iframe>'],
];

test("each way to a blocked site is refused before the page hears of it", async () => {
  const tab = await kit.browser.open("about:blank");
  for (const [way, body] of WAYS_OUT) {
    const { other, args, site } = await pageLeadingAway(body, tab);
    await block(other);
    const result = await kit.client.call("click", args);
    expect([codeOf(result), other.requests(), tab.url()], way).toEqual(["not_permitted", 0, `${site.origin}/`]);
    expect(result.text, way).toContain("nothing ran");
  }
});

const SENDS_ITSELF = '<form action="TO" method="post"><input aria-label="Go" onchange="form.submit()"></form>';

test.each([
  ["a redirected form", "click", '<form action="/hop" method="post"><button>Go</button></form>', "blocked"],
  ["a redirect out of the client's sites", "click", '<a href="/hop">Go</a>', "unchosen"],
  ["a script", "click", `<button onclick="location = 'http://me@HOST/in'">Go</button>`, "blocked"],
  ["a field that sends its form", "fill", SENDS_ITSELF, "blocked"],
])("Chrome stops %s on its way to a hidden site", async (_, name, body, why) => {
  const { other, args, site } = await pageLeadingAway(body);
  await (why === "blocked" ? block(other) : confine(site));
  const result = await kit.client.call(name, { ...args, value: "secret" });
  expect([codeOf(result), other.requests(), await fences()]).toEqual(["not_permitted", 0, []]);
  expect(result.text).not.toContain(other.host);
});

test("a tab that a click opens can't reach a blocked site", async () => {
  const { other, args } = await pageLeadingAway('<form action="/hop" target="_blank"><button>Go</button></form>');
  await block(other);
  await Promise.all([kit.browser.context.waitForEvent("page"), kit.client.call("click", args)]);
  expect(other.requests()).toBe(0);
});

test("open_page and navigate_page follow no redirect to a blocked site, and you still can", async () => {
  const { site, other, args } = await pageLeadingAway("<button>Go</button>");
  await block(other);
  const url = `${site.origin}/hop`;
  expect(codeOf(await kit.client.call("open_page", { url }))).toBe("not_permitted");
  expect(codeOf(await kit.client.call("navigate_page", { url, tabId: args.tabId }))).toBe("not_permitted");
  expect([other.requests(), await fences()]).toEqual([0, []]);
  expect((await kit.hub.call("open_page", { url })).structuredContent.title).toBe("Other");
});

test("a client's own sites load within its fence, with their frames and their permissions policy", async () => {
  const [site, embedded] = [kit.site(), kit.site()];
  const body = `${registers(tool("save"))}<iframe src="${embedded.put("/", "")}"></iframe>`;
  await confine(site);
  const opened = await kit.client.call("open_page", { url: site.put("/", body, { "permissions-policy": "tools=()" }) });
  expect([opened.structuredContent.toolCount, embedded.requests()]).toEqual([0, 1]);
});

test("an approval names another site, is void if that changes, and asks although click is allowed", async () => {
  const { other, page, args } = await pageLeadingAway('<form action="/own"><button>Go</button></form>');
  const panel = await openPanel(kit.browser);
  const leadTo = (url) => page.evaluate((action) => Object.assign(document.forms[0], { action }), url);
  const changed = kit.client.call("click", args);
  await approvalIn(panel).waitFor();
  await leadTo(`${other.origin}/in`);
  expect(await answer(panel, "Allow on this site")).not.toContain("Leads to");
  expect([codeOf(await changed), other.requests()]).toEqual(["approval_void", 0]);

  const named = kit.client.call("click", args);
  expect(await answer(panel, "Allow once")).toMatch(
    new RegExp(`Leads to\\s+${new URL(other.origin).host}[^]*may send information from`),
  );
  expect((await named).structuredContent.title).toBe("Other");
});

test.each([
  [
    "a link that its handler changes",
    "click",
    `<a href="/own" onclick="event.stopPropagation(); href = 'TO'; setTimeout(() => href = '/own')">Go</a>`,
  ],
  ["a field that sends its form", "fill", SENDS_ITSELF],
])("%s is held back, and the next call names its site", async (_, name, body) => {
  const { other, args } = await pageLeadingAway(body);
  const panel = await openPanel(kit.browser);
  const act = (label) => Promise.all([kit.client.call(name, { ...args, value: "x" }), answer(panel, label)]);
  const [held] = await act("Allow on this site");
  expect([held.isError, held.text, other.requests()]).toEqual([true, expect.stringContaining(other.origin), 0]);
  expect((await act("Allow once"))[1]).toContain(new URL(other.origin).host);
  await expect.poll(other.requests).toBeGreaterThan(0);
});
