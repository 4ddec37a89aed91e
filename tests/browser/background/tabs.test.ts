import { expect, onTestFinished, test } from "vitest";
import { codeOf, connect, extensionUrl, registers, sharedBrowser, tool } from "../support";
import { allowed, answer, openPanel, setPermissions } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { agreeToRemembering } from "../support/profile";

const kit = sharedBrowser();
const data = async (client, name, args = {}) => (await client.call(name, args)).structuredContent;
const soon = (source) =>
  `<script>onload = () => setTimeout(() => document.modelContext.registerTool(${source}), 20)</script>`;

async function chatWith(rule) {
  const chat = await connect(kit.browser, { portName: "mcp-chat" });
  await setPermissions(chat.page, allowed("chat", rule));
  onTestFinished(() => setPermissions(kit.hub.page));
  return chat;
}

test("tabs are opened, navigated and closed in the background, and each answer has the page's tools", async () => {
  const front = await kit.visit("<title>Front</title>");
  const site = kit.site();
  const first = site.put("/", `<title>First</title>${soon(tool("one"))}`);
  const second = site.put("/second", soon(tool("two")));
  const opened = await data(kit.hub, "open_page", { url: first });
  const { tabId } = opened;
  expect(opened).toMatchObject({ url: first, title: "First", tools: [{ description: "The one tool" }] });
  expect((await kit.hub.call(opened.tools[0].name)).text).toBe("one ran");

  const go = (args) => kit.hub.call("navigate_page", { tabId, ...args });
  const steps = [
    [{ url: second }, "two"],
    [{ type: "back" }, "one"],
    [{ type: "forward" }, "two"],
    [{ type: "reload" }, "two"],
  ];
  for (const [args, name] of steps)
    expect((await go(args)).structuredContent?.tools, JSON.stringify(args)).toMatchObject([
      { description: `The ${name} tool` },
    ]);
  expect((await go({ type: "forward" })).text).toContain("no page to go forward to");
  expect((await data(kit.hub, "list_pages")).pages).toMatchObject([
    { url: `${front.origin}/`, active: true, tools: [] },
    { tabId, active: false, tools: [expect.stringMatching(/_two$/)] },
  ]);

  expect(codeOf(await go({ url: "http://unresolved.invalid/" }))).toBe("page_unreachable");
  expect(codeOf(await kit.hub.call("take_snapshot", { tabId }))).toBe("page_unreachable");
  expect((await kit.hub.call("close_page", { tabId })).text).toBe(`Closed tab ${tabId}.`);
  expect(codeOf(await go({ type: "reload" }))).toBe("unknown_tab");
  for (const url of [
    "javascript:alert(1)",
    "chrome://settings",
    "file:///",
    extensionUrl("options.html"),
    `blob:${first}x`,
    "example.com",
  ])
    expect(codeOf(await kit.hub.call("open_page", { url })), url).toBe("invalid_arguments");
});

test("a client learns nothing of a tab outside its sites, even where it ends up on one", async () => {
  const mine = kit.site();
  const hidden = await kit.visit(`<title>Hidden title</title>${registers(tool("private_thing"))}`);
  await kit.hub.tool(hidden.origin, "private_thing");
  const [{ tabId }] = (await data(kit.hub, "list_pages")).pages;
  const chat = await chatWith({ sites: [mine.origin], trusted: true });
  await hidden.page.bringToFront();

  const away = mine.put("/away", `<script>location = "${hidden.origin}"</script>`);
  const results = [
    await chat.call("list_pages"),
    await chat.call("diff_webmcp_tools"),
    await chat.call("open_page", { url: away }),
    await chat.call("find_tools", { query: "private thing" }),
  ];
  expect(results[2].text).toContain("hidden from this client");
  for (const name of ["read_page", "take_snapshot", "close_page", "list_console_messages"]) {
    const [there, absent] = [await chat.call(name, { tabId }), await chat.call(name, { tabId: 7 })];
    expect(there.text.replace(tabId, "7")).toBe(absent.text);
    results.push(there, await chat.call(name));
  }
  expect(results.map(({ text }) => text).join()).not.toMatch(
    new RegExp(`${hidden.site.host}|Hidden title|private_thing`),
  );
  expect(codeOf(await chat.call("navigate_page", { tabId, url: away }))).toBe("unknown_tab");
  expect(codeOf(await chat.call("open_page", { url: hidden.origin }))).toBe("not_permitted");
});

test("diff_webmcp_tools reports each change once for each client, through a worker restart", async () => {
  const { origin, page } = await kit.visit(
    `<script>window.stop = new AbortController(); for (const tool of [${tool("goes")}, ${tool("alters")}]) document.modelContext.registerTool(tool, { signal: stop.signal })</script>`,
  );
  await kit.hub.tool(origin, "goes");
  const diff = () => data(kit.hub, "diff_webmcp_tools");
  const named = (name) => [{ name: expect.stringMatching(`_${name}$`), site: origin }];
  expect((await diff()).added).toHaveLength(2);
  await page.evaluate(
    `stop.abort(); for (const tool of [${tool("comes")}, ${tool("alters", undefined, 'title: "New"')}]) document.modelContext.registerTool(tool)`,
  );
  await kit.hub.tool(origin, "comes");
  await kit.browser.stopWorker();
  await kit.hub.tool(origin, "alters");
  expect(await diff()).toMatchObject({
    added: named("comes"),
    removed: named("goes"),
    changed: [{ fields: ["title"] }],
  });
  expect(await diff()).toEqual({ added: [], removed: [], changed: [], more: 0 });
  expect((await data(await chatWith({}), "diff_webmcp_tools")).added).toHaveLength(2);
});

test("a client finds a closed site's tool, opens the site and calls it; the person can forget it", async () => {
  await agreeToRemembering(kit.hub.page);
  const site = kit.site();
  const url = site.put("/post", registers(tool("track_parcel", undefined, "annotations: { readOnlyHint: true }")));
  const visit = async () => {
    const page = await kit.browser.open(`${url}?token=abc#private`);
    await kit.hub.tool(site.origin, "track_parcel");
    await page.close();
    await expect.poll(() => kit.hub.names(site.origin)).toEqual([]);
  };
  await visit();
  const options = await kit.browser.open(extensionUrl("options.html#remembered"));
  await options.getByText(site.origin, { exact: true }).waitFor();
  expect(await accessibilityFaults(options)).toEqual([]);
  await kit.browser.stopWorker();

  const chat = await chatWith({});
  const panel = await openPanel(kit.browser);
  const find = () => data(chat, "find_tools", { query: "parcel" });
  expect(await find()).toMatchObject({ tools: [], closed: [{ tool: "track_parcel", site: site.origin, url }] });
  const opening = data(chat, "open_page", { url });
  expect(await answer(panel, "Allow once")).toContain(site.host);
  const { tabId, tools } = await opening;
  expect((await chat.call(tools[0].name)).text).toBe("track_parcel ran");
  expect((await find()).closed).toEqual([]);
  await kit.hub.call("close_page", { tabId });

  await options.bringToFront();
  await options.getByLabel("Remember sites").click();
  await options.getByText("Nothing is remembered.").waitFor();
  await visit();
  await options.getByLabel("Remember sites").click();
  await options.getByText("None yet.").waitFor();
  expect((await find()).closed).toEqual([]);
});
