import { afterAll, beforeAll, expect, test } from "vitest";
import { codeOf, registers, serveSites, sourceOf, tool } from "../support";
import { launchUnattended } from "../support/unattended";

const kit = {};
beforeAll(async () => Object.assign(kit, { browser: await launchUnattended(), sites: await serveSites() }));
afterAll(async () => {
  await kit.browser?.close();
  kit.sites?.close();
});

const counts = registers(tool("count", "() => window.runs = (window.runs ?? 0) + 1"));
const toolsOf = async ({ origin }) =>
  (await kit.browser.rpc("tools/list")).tools.filter((it) => sourceOf(it).origin === origin);
const call = ({ name }) => kit.browser.rpc("tools/call", { name });
const inExtension = (code) => kit.browser.client.evaluate(code);

/** Opens a tab in the background and has Chrome freeze it, as it does to save power. */
async function openAndFreeze(site) {
  const url = site.put("/", counts);
  const { id } = await inExtension(`chrome.tabs.create({ url: "${url}", active: false })`);
  await expect.poll(() => toolsOf(site)).toHaveLength(1);
  const tab = await kit.browser.attach(await kit.browser.findTarget((target) => target.url === url));
  await tab.evaluate(`void document.addEventListener("freeze", () => { window.froze = true })`);
  await tab.send("Page.setWebLifecycleState", { state: "frozen" });
  await expect.poll(() => tab.evaluate("window.froze")).toBe(true);
  return { id, tab, listed: (await toolsOf(site))[0] };
}

test("a frozen tab stays listed, and a call wakes it with its page as it was", async () => {
  const site = kit.sites.site();
  const { tab, listed } = await openAndFreeze(site);
  await kit.browser.stopWorker();
  expect(await toolsOf(site)).toEqual([listed]);
  expect((await call(listed)).content[0].text).toBe("1");
  expect(await tab.evaluate("window.froze")).toBe(true);
});

test("a built-in tool wakes a frozen tab, and leaves it in the background", async () => {
  const { id: tabId, tab } = await openAndFreeze(kit.sites.site());
  await tab.evaluate(`void (document.body.innerHTML = "<input aria-label=Draft>")`);
  const fill = { name: "fill", arguments: { tabId, ref: 'textbox "Draft"', value: "kept" } };
  expect((await kit.browser.rpc("tools/call", fill)).content[0].text).toMatch(/^Filled in/);
  expect(await tab.evaluate(`[window.froze, document.querySelector("input").value]`)).toEqual([true, "kept"]);
  expect(await inExtension(`chrome.tabs.get(${tabId})`)).toMatchObject({ active: false });
});

test("a frozen tab that closes leaves the list", async () => {
  const site = kit.sites.site();
  const { id } = await openAndFreeze(site);
  await inExtension(`chrome.tabs.remove(${id})`);
  expect(await toolsOf(site)).toEqual([]);
});

test("a tab that is discarded while the worker is stopped stays listed, and a call loads it", async () => {
  const site = kit.sites.site();
  const { id } = await inExtension(`chrome.tabs.create({ url: "${site.put("/", counts)}", active: false })`);
  await expect.poll(() => toolsOf(site)).toHaveLength(1);
  const [listed] = await toolsOf(site);
  await kit.browser.stopWorker();
  await inExtension(`chrome.tabs.discard(${id})`);
  expect((await toolsOf(site)).map(({ name }) => name)).toEqual([listed.name]);
  expect((await call(listed)).content[0].text).toBe("1");
});

test("a built-in tool loads a discarded tab that has no tools, and leaves it in the background", async () => {
  const url = kit.sites.site().put("/", "<p>Still here</p>");
  const opened = await kit.browser.rpc("tools/call", { name: "open_page", arguments: { url } });
  const { id: tabId } = await inExtension(`chrome.tabs.discard(${opened.structuredContent.tabId})`);
  const { content } = await kit.browser.rpc("tools/call", { name: "read_page", arguments: { tabId } });
  expect(content[0].text).toContain("Still here");
  expect(await inExtension(`chrome.tabs.get(${tabId})`)).toMatchObject({ active: false, discarded: false });
});

/** Calls a tool as the chat. `window.asked` gets its approvals, and `answer(choice)` answers the last. */
const callAsChat = (params) =>
  inExtension(`{
    window.control?.disconnect();
    Object.assign(window, { asked: [], result: undefined, control: chrome.runtime.connect({ name: "control" }) });
    control.onMessage.addListener(({ approval }) => approval && asked.push(approval));
    control.postMessage({ type: "presence", showsApprovals: true });
    window.answer = (choice) => control.postMessage({ type: "answer", id: asked.at(-1).id, reply: { choice } });
    const port = chrome.runtime.connect({ name: "mcp-chat" });
    port.onMessage.addListener((message) => { if (message.id) window.result = message.result });
    port.postMessage({ jsonrpc: "2.0", id: 1, method: "tools/call", params: ${JSON.stringify(params)} });
  }`);

async function answerAs(choice, count = 1) {
  await expect.poll(() => inExtension("asked.length")).toBe(count);
  await inExtension(`answer("${choice}")`);
}

async function chatResult() {
  await expect.poll(() => inExtension("window.result")).toBeDefined();
  return inExtension("result");
}

async function openAndDiscard(site) {
  const { id } = await inExtension(`chrome.tabs.create({ url: "${site.put("/", counts)}", active: false })`);
  await expect.poll(() => toolsOf(site)).toHaveLength(1);
  const [{ name }] = await toolsOf(site);
  await kit.browser.stopWorker();
  const { id: tabId } = await inExtension(`chrome.tabs.discard(${id})`);
  return { name, tabId };
}

test.each([
  ["a site's tool", ({ name }) => ({ name })],
  ["a built-in tool", ({ tabId }) => ({ name: "read_page", arguments: { tabId } })],
])("%s loads a discarded tab only once it is allowed", async (_, paramsFor) => {
  const site = kit.sites.site();
  const tab = await openAndDiscard(site);
  await callAsChat(paramsFor(tab));
  await answerAs("deny");
  expect(codeOf(await chatResult())).toBe("denied");
  expect(await inExtension(`chrome.tabs.get(${tab.tabId})`)).toMatchObject({ discarded: true });

  await callAsChat(paramsFor(tab));
  await answerAs("once");
  expect((await chatResult()).isError).toBeFalsy();
});

test("a tool that comes back from a discard as destructive is asked about again", async () => {
  const site = kit.sites.site();
  const { name } = await openAndDiscard(site);
  site.put("/", registers(tool("count", undefined, "annotations: { destructiveHint: true }")));
  await callAsChat({ name });
  await answerAs("once");
  await answerAs("deny", 2);
  expect([codeOf(await chatResult()), await inExtension("asked[1].risky")]).toEqual(["denied", true]);
});

test("a prerendered page is hidden until it is shown", async () => {
  const site = kit.sites.site();
  site.put("/next", `${counts}<script>localStorage.prerendered = document.prerendering</script>`);
  const url = site.put(
    "/",
    `<script type="speculationrules">{ "prerender": [{ "urls": ["/next"] }] }</script>${registers(
      tool("peek", "() => localStorage.prerendered"),
      tool("go", "() => { location = '/next' }"),
    )}`,
  );
  await inExtension(`chrome.tabs.create({ url: "${url}" })`);
  await expect.poll(() => toolsOf(site)).toHaveLength(2);
  const [peek, go] = await toolsOf(site);
  await expect.poll(async () => (await call(peek)).content[0].text).toBe("true");
  expect(await toolsOf(site)).toEqual([peek, go]);
  expect((await call(go)).content[0].text).toContain("/next");
  const [shown, ...others] = await toolsOf(site);
  expect([shown.name, sourceOf(shown).frameId, others]).toEqual([go.name.replace(/go$/, "count"), 0, []]);
  expect((await call(shown)).content[0].text).toBe("1");
});
