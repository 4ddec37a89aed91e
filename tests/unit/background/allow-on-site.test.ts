import { expect, test, vi } from "vitest";
import { permit } from "../../../lib/background/hub/permit";
import { requestSites } from "../../../lib/background/sources/built-in/request-sites";
import { editPermissions, setBlocked } from "../../../lib/data/policy/edits";
import { chatScope, scopeTable } from "../../../lib/data/policy/scopes";
import { BROWSER_ORIGIN } from "../../../lib/shared/protocol/control";
import { installChrome } from "../support/chrome";
import { startTestHub } from "../support/hub";

installChrome();

const [A, B, C] = ["https://a.test", "https://b.test", "https://c.test"];
const PLAIN = { origin: A, tool: "save", readOnly: false, risky: false, hasArguments: true, isUnchanged: () => true };
const READ = { tool: "read_page", isBuiltIn: true, onlyReads: true, tabId: 7 };

/** A chat that has read `read`. `judge` gives the ground on which a call runs, or a promise if it asks. */
async function setUp({ read = [], mentioned = [], tabsLeftOut = [] } = {}) {
  const hub = await startTestHub();
  const caller = { client: { id: "chat", name: "Chat" }, scope: chatScope("one"), mentioned, tabsLeftOut };
  hub.gate.scopes.noteRead(caller.scope, read);
  const call = { caller, signal: new AbortController().signal, sees: (origin) => hub.gate.sees("chat", origin) };
  const judge = (fields) => permit(hub, caller, { ...PLAIN, ...fields }, {}, call, () => {});
  const asked = async (choice, fields) => (await Promise.all([hub.answer(choice), judge(fields).catch(() => {})]))[0];
  const request = (origins) => requestSites.prepare({ origins, purpose: "To plan" }, { hub, call });
  return { ...hub, judge, asked, request };
}

test("Allow on this site covers its other tools, and given to a read, only reading", async () => {
  const { judge, asked } = await setUp();
  expect(await asked("now", READ)).toMatchObject({ onlyReads: true });
  expect(judge({ ...READ, tool: "take_snapshot" })).toBe("granted");
  expect(await asked("now")).toMatchObject({ acts: true, onlyReads: false });
  expect(judge({ tool: "click", isBuiltIn: true, isPageAction: true })).toBe("granted");
  expect(await asked("deny", { origin: B })).toMatchObject({ acts: true });
});

test("one request covers its sites, and data among them and from what it named, but nothing read later", async () => {
  const { gate, judge, asked, request } = await setUp({ read: [C] });
  const { target } = await request([`${A}/page`, B, B]);
  expect(await asked("now", target)).toMatchObject({
    choices: ["now"],
    sites: [A, B],
    onward: [
      { to: A, carries: [B, C, BROWSER_ORIGIN] },
      { to: B, carries: [A, C, BROWSER_ORIGIN] },
    ],
  });
  gate.scopes.noteRead(chatScope("one"), [A, B, BROWSER_ORIGIN]);
  expect([judge({}), judge({ origin: B }), judge(target)]).toEqual(["granted", "granted", "granted"]);
  expect(await asked("deny", { origin: C, readOnly: true })).toMatchObject({ carries: [A, B, BROWSER_ORIGIN] });
  gate.scopes.noteRead(chatScope("one"), ["https://later.test"]);
  expect(await asked("deny", {})).toMatchObject({ acts: false, carries: ["https://later.test"] });
});

test("a request leaves out a hidden site, and refuses what is no list of sites", async () => {
  const { request } = await setUp();
  await editPermissions(setBlocked(B, true));
  const { target, run } = await request([A, B]);
  expect([target.sites, (await run()).value.structuredContent]).toEqual([[A], { allowed: [A] }]);
  await expect(request([B])).rejects.toMatchObject({ code: "not_permitted" });
  for (const bad of [[], ["a.test"], ["https://*.test"], ["file:///"], [BROWSER_ORIGIN], Array(11).fill(A)])
    await expect(request(bad), String(bad)).rejects.toMatchObject({ code: "invalid_arguments" });
});

test("a mentioned tab is read unasked, but not acted on, nor once it shows another site", async () => {
  const { judge, asked } = await setUp({ read: [C], mentioned: [{ tabId: 7, origin: A }] });
  expect(judge(READ)).toBe("read-only");
  for (const change of [{ tabId: 8 }, { origin: B }, { onlyReads: false }, { alwaysAsks: "This reads a body." }])
    expect(await asked("deny", { ...READ, ...change })).toMatchObject({ acts: true });
});

test("whileAsking lasts as long as the question", async () => {
  const { judge, answer } = await setUp();
  const stop = vi.fn();
  const asking = judge({ whileAsking: () => stop }).catch(({ code }) => code);
  expect(stop).not.toHaveBeenCalled();
  await answer("deny");
  expect([await asking, stop.mock.calls.length]).toEqual(["denied", 1]);
});

test("a chat that is forgotten leaves nothing, in the worker or in the session", async () => {
  const { gate, asked } = await setUp({ read: [C] });
  await asked("now");
  expect((await scopeTable.load()).size).toBe(1);
  gate.scopes.forgetChat("one");
  expect([(await scopeTable.load()).size, gate.scopes.get(chatScope("one")).sites]).toEqual([0, []]);
});

test("a tab that is left out asks, in sight or mentioned, for the site's own tools too, whatever was allowed", async () => {
  const { judge, asked, addSite, connect, answer } = await setUp({
    mentioned: [{ tabId: 7, origin: A }],
    tabsLeftOut: [7],
  });
  await asked("now", { tabId: 8 });
  expect(judge({ ...READ, tabId: 8 })).toBe("granted");
  const asksEachTime = { choices: ["once"], alwaysAsks: expect.stringContaining("left this tab out") };
  expect(await asked("deny", { ...READ, readOnly: true })).toMatchObject(asksEachTime);
  expect(judge({ ...READ, covered: true })).toBe("read-only");

  const { ran } = addSite("shop", { cart: { annotations: { readOnlyHint: true } } });
  const _meta = { "tabwire/chat": { id: "two", tabsLeftOut: [1] } };
  const [approval] = await Promise.all([answer("deny"), (await connect("mcp-chat")).call("shop_cart", {}, { _meta })]);
  expect([approval, ran]).toMatchObject([asksEachTime, []]);
});
