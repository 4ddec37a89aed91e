import { beforeEach, expect, test } from "vitest";
import { codeOf, connect, registers, sharedBrowser, tool } from "../support";
import { accessibilityFaults } from "../support/axe";
import { BAR_CHART, deleteViews, openViews, viewsIn } from "../support/views";

const kit = sharedBrowser();
beforeEach(() => deleteViews(kit.hub.page));

const show = (scene_id, elements, title = undefined) => kit.hub.call("show", { scene_id, title, elements });
const input = async (scene_id, more = {}, options = {}) =>
  (await kit.hub.call("wait_for_input", { scene_id, timeout: 0, ...more }, options)).structuredContent;
const brief = ({ events }) => events.map(({ seq, type, id, value }) => [seq, type, id, value].join(" ").trim());
const go = { kind: "button", id: "go", label: "Go" };

test("a client shows a dashboard, patches it and receives a click", async () => {
  const panel = await openViews(kit.browser);
  await panel.sees("No views yet");
  const shown = await kit.hub.call("show_dashboard", {
    scene_id: "sales",
    title: "Sales 売上 📈",
    metrics: [{ id: "orders", label: "Orders", value: 731 }],
    charts: [{ label: "By region", spec: BAR_CHART }],
    tables: [{ label: "Top items", rows: [{ item: "Teapot", sold: 3 }] }],
    buttons: [{ id: "refresh", label: "Refresh" }],
  });
  expect(shown.text).toMatch(/^Drew version 1 of "sales"\. Element IDs: .*chart_1.*refresh\.$/);
  await panel.sees("Drawn by you");
  await panel.frame("By region").locator('[aria-label="region: South; double: 110"]').waitFor();
  expect(await accessibilityFaults(panel.page)).toEqual([]);

  const patches = [
    { id: "orders", value: 732 },
    { id: "table_1", append: [{ item: "Bowl", sold: 9 }] },
  ];
  const refused = await kit.hub.call("update_view", { scene_id: "sales", patches: [...patches, { id: "gone" }] });
  expect(refused.text).toContain('patches.2.id: The view has no element with the ID "gone".');
  await kit.hub.call("update_view", { scene_id: "sales", patches });
  await panel.sees("732");
  expect(await panel.page.getByRole("cell", { name: "Bowl" }).count()).toBe(1);

  const waiting = input("sales", { timeout: 60 });
  await panel.sees("Waiting for your input.");
  expect((await kit.hub.progress()).at(-1).message).toContain("Waiting for the person");
  await panel.button("Refresh").click();
  expect(brief(await waiting)).toEqual(["1 click refresh"]);
  expect(await input("sales", { timeout: 0.05 })).toMatchObject({ events: [], timed_out: true });
  expect(panel.page.errors).toEqual([]);
});

test("input arrives once and in order, through a cancelled wait, rival waits and the worker's end", async () => {
  const panel = await openViews(kit.browser);
  await show("order", [
    { kind: "input", id: "name", label: "Name" },
    { kind: "number", id: "count", label: "Count", value: 1, max: 5 },
    { kind: "slider", id: "heat", label: "Heat", max: 10 },
    { kind: "checkbox", id: "gift", label: "Gift" },
    { kind: "progress", id: "bar", value: 1 },
    go,
  ]);
  const cancelled = kit.hub.call("wait_for_input", { scene_id: "order" }, { id: "first" });
  await panel.sees("Waiting for your input");
  await kit.hub.cancel("first");
  await cancelled;
  await panel.sees("Nothing waits for your input");

  await panel.field("Name").pressSequentially("Kettle");
  await kit.hub.call("update_view", { scene_id: "order", patches: [{ id: "bar", value: 50 }] });
  await panel.sees("50%");
  expect((await input("order")).values.name).toBe("");
  await panel.field("Count").fill("9");
  await panel.sees("Must be at most 5.");
  await panel.field("Heat").press("End");
  await panel.field("Gift").check();
  await panel.sees("4 inputs saved");
  await kit.browser.stopWorker();
  await panel.button("Go").dblclick();
  await panel.sees("6 inputs saved");

  const all = [
    "1 change name Kettle",
    "2 change count",
    "3 change heat 10",
    "4 change gift true",
    "5 click go",
    "6 click go",
  ];
  const rivals = await Promise.all([input("order"), input("order")]);
  expect(rivals.flatMap(brief)).toEqual(all);
  expect(rivals[0].values).toEqual({ name: "Kettle", count: null, heat: 10, gift: true });

  const dying = kit.hub.call("wait_for_input", { scene_id: "order" });
  await panel.sees("Waiting for your input");
  await kit.browser.stopWorker();
  expect((await dying).thrown).toBeDefined();
  await panel.button("Go").click();
  expect(brief(await input("order", { timeout: 30 }))).toEqual(["7 click go"]);
  expect(brief(await input("order", { after: 5 }))).toEqual(["6 click go", "7 click go"]);
  expect(brief(await input("order"))).toEqual([]);
});

test("a form returns checked answers, tells nothing before it is sent, and outlasts its call", async () => {
  const form = {
    title: "Booking",
    questions: [
      { kind: "input", id: "name", label: "Name", required: true },
      { kind: "number", id: "guests", label: "Guests", min: 1, max: 8, step: 1 },
      { kind: "select", id: "day", label: "Day", options: [{ value: "fri", label: "Friday" }] },
      { kind: "radio", id: "seat", label: "Seat", options: ["Inside", "Outside"], required: true },
    ],
  };
  let panel = await openViews(kit.browser);
  const first = (await kit.hub.call("present_form", { ...form, timeout: 0.05 })).structuredContent;
  expect(first.status).toBe("unanswered");
  await panel.field("Guests").fill("2.5");
  await panel.field("Day").selectOption("Friday");
  await panel.button("Submit").click();
  await panel.sees("Must go in steps of 1");
  expect(await panel.page.getByText("This needs an answer.").count()).toBe(2);
  expect(await panel.page.locator(":focus").getAttribute("aria-required")).toBe("true");
  expect(await accessibilityFaults(panel.page)).toEqual([]);
  expect(await input(first.scene_id)).toMatchObject({ events: [], values: {} });
  await panel.page.close();

  const again = kit.hub.call("present_form", form);
  panel = await openViews(kit.browser);
  expect(await panel.field("Day").inputValue()).toBe("fri");
  await panel.field("Outside").check();
  await panel.field("Name").fill("予約 🍵");
  for (const typed of ["100-200", "1 to 2", "2k"]) {
    await panel.field("Guests").clear();
    await panel.field("Guests").pressSequentially(typed);
    await panel.button("Submit").click();
    await panel.sees("Must be one number");
    expect(await panel.page.locator(":focus").inputValue()).toBe(typed);
  }
  await panel.field("Guests").fill("３");
  await panel.field("Guests").press("ArrowUp");
  await panel.field("Name").press("Enter");
  expect((await again).structuredContent).toMatchObject({
    status: "submitted",
    answers: { name: "予約 🍵", guests: 4, day: "fri", seat: "Outside" },
  });
  await panel.sees("You have answered this form.");

  const third = kit.hub.call("present_form", form);
  await panel.button("Decline").waitFor();
  expect(await panel.field("Name").inputValue()).toBe("");
  await panel.field("Name").fill("Private");
  await panel.button("Decline").click();
  expect((await third).structuredContent.status).toBe("declined");
  expect((await third).text).not.toContain("Private");
});

test("a view belongs to the client and the chat that drew it", async () => {
  const chat = await connect(kit.browser, { portName: "mcp-chat" });
  const inChat = (id, name, args) => chat.call(name, args, { _meta: { "tabwire/chat": { id } } });
  const panel = await openViews(kit.browser);
  await inChat("a", "show", { scene_id: "s", elements: [go] });
  await panel.sees("Drawn by Tabwire's chat");
  await panel.button("Go").click();
  await panel.sees("1 input saved");

  const patch = { scene_id: "s", patches: [{ id: "go", remove: true }] };
  const wait = { scene_id: "s", timeout: 0, after: 0 };
  for (const call of [kit.hub.call, (name, args) => inChat("b", name, args)]) {
    expect(codeOf(await call("update_view", patch))).toBe("unknown_view");
    expect(codeOf(await call("wait_for_input", wait))).toBe("unknown_view");
    expect((await call("show", { scene_id: "s", elements: [] })).text).toContain("version 1");
    expect((await call("wait_for_input", wait)).structuredContent.events).toEqual([]);
    expect((await call("wait_for_input", { timeout: 0 })).structuredContent.events).toEqual([]);
    expect(codeOf(await call("wait_for_input", { after: 0 }))).toBe("invalid_arguments");
  }
  await panel.page.getByRole("region", { name: "New view" }).getByText("+1 more").waitFor();
  expect(await panel.button("Go").isVisible()).toBe(true);
  expect(brief((await inChat("a", "wait_for_input", wait)).structuredContent)).toEqual(["1 click go"]);
});

test("the badge and the result tell of a closed panel, and an open one keeps the person where they are", async () => {
  const { origin } = await kit.visit(registers(tool("one")));
  const { tabId } = (await kit.hub.tool(origin, "one"))._meta["tabwire/source"];
  const badge = () => kit.hub.page.evaluate((id) => chrome.action.getBadgeText({ tabId: id }), tabId);
  await expect.poll(badge).toBe("1");
  const form = await kit.hub.call("present_form", { questions: [{ kind: "input", id: "who", label: "Name" }] });
  expect(form.structuredContent).toMatchObject({ status: "unanswered", note: expect.stringContaining("is closed") });
  await deleteViews(kit.hub.page);
  expect((await show("kept", [go])).text).toContain("The side panel is closed");
  await expect.poll(badge).toBe("new");
  expect((await input("kept")).note).toContain("The side panel is closed");
  await kit.browser.stopWorker();

  const panel = await openViews(kit.browser, "sidepanel.html");
  await panel.button("Go").waitFor();
  await expect.poll(badge).toBe("1");

  const chatTab = panel.page.getByRole("tab", { name: "Chat" });
  await chatTab.click();
  expect((await show("next", [{ kind: "text", id: "t", content: "Fresh" }], "Plan")).text).not.toContain("closed");
  await panel.page.getByRole("region", { name: "New view" }).getByText("Plan").waitFor();
  expect(await chatTab.getAttribute("aria-selected")).toBe("true");
  expect(await accessibilityFaults(panel.page)).toEqual([]);
  expect(await panel.page.evaluate("document.documentElement.scrollWidth")).toBe(320);
  await panel.button("Open view").click();
  await panel.sees("Fresh");
  await expect.poll(badge).toBe("1");
});

test("a menu's item, a colour and a chosen row are events, and a tooltip opens by keyboard", async () => {
  const panel = await openViews(kit.browser);
  const rows = [{ item: "Teapot" }, { item: "Bowl" }];
  await show("new", [
    { kind: "menu", id: "menu", label: "Export", children: [{ ...go, id: "off", label: "Off", disabled: true }, go] },
    { kind: "separator", id: "line" },
    { kind: "color", id: "tint", label: "Tint", value: "#ff8800", tooltip: "<b>For</b> the header" },
    { kind: "table", id: "items", rows, selectable: true },
  ]);
  await panel.button("Export").press("Enter");
  await panel.button("Explain").press("Enter");
  await panel.sees("<b>For</b> the header");
  expect(await accessibilityFaults(panel.page)).toEqual([]);
  await panel.button("Export").press("ArrowDown");
  await panel.page.keyboard.press("Enter");
  expect(await panel.page.locator(":focus").getAttribute("aria-expanded")).toBe("false");
  expect(await panel.body.getByRole("separator").count()).toBe(1);
  await panel.field("Tint").fill("#0011aa");
  await panel.button("item").click();
  await panel.page
    .getByRole("button", { name: /^Choose row/ })
    .first()
    .click();
  await panel.sees("3 inputs saved");
  const collected = await input("new");
  expect(brief(collected)).toEqual(["1 click go", "2 change tint #0011aa", "3 select items"]);
  expect(collected.events[2]).toMatchObject({ index: 1, row: rows[1] });
});

test("a starred view is listed first, and an archived one apart until it is drawn anew", async () => {
  for (const name of ["Old", "Done", "Fresh"]) await show(name, [go]);
  const panel = await openViews(kit.browser);
  const rows = panel.page.getByRole("button", { name: /\d versions?/ });
  const listed = () => rows.locator(".font-medium.truncate").allTextContents();
  await panel.button("All views").click();
  await rows.getByText("Old").click();
  await panel.button("Star").click();
  await panel.button("All views").click();
  await rows.getByText("Done").click();
  await panel.more();
  await panel.button("Archive").click();
  await panel.sees("This view is archived.");
  await panel.button("All views").click();
  await expect.poll(listed).toEqual(["Old", "Fresh"]);
  await panel.button("Archived (1)").click();
  await expect.poll(listed).toEqual(["Done"]);
  await panel.button("Archived (1)").click();
  await panel.field("Search views").fill("o");
  await expect.poll(listed).toEqual(["Old", "Fresh", "Done"]);
  expect(await accessibilityFaults(panel.page)).toEqual([]);
  await show("Old", [go]);
  await show("Done", [go]);
  await panel.button("Archived (1)").waitFor({ state: "detached" });
  expect(await listed()).toEqual(["Old", "Done", "Fresh"]);
});

test("a view keeps its last 20 versions", async () => {
  for (let count = 1; count <= 21; count++) await show("log", [{ kind: "text", id: "t", content: `Entry ${count}` }]);
  const panel = await openViews(kit.browser);
  await panel.sees("Entry 21");
  await panel.more();
  expect(await panel.field("Version").getByRole("option").count()).toBe(20);
  await panel.field("Version").selectOption("2");
  await panel.body.getByText("Entry 2", { exact: true }).waitFor();
});

test("views are searched, opened in a tab, compared, reverted, exported and deleted", async () => {
  const text = (id, content) => ({ kind: "text", id, content });
  const first = [text("same", "Packing list"), text("item", "Tent"), text("old", "Stove")];
  await show("other", [go], "Other");
  await show("trip", first, "Trip");
  await show("trip", [first[0], text("item", "Hammock"), go], "Trip");
  const panel = await openViews(kit.browser);
  await panel.button("All views").click();
  await panel.field("Search views").fill("hammock");
  const rows = panel.page.getByRole("button", { name: /version/ });
  await expect.poll(() => rows.allTextContents()).toEqual([expect.stringMatching(/^Trip.*2 versions/)]);
  expect(await accessibilityFaults(panel.page)).toEqual([]);
  await rows.click();

  await panel.more();
  const [page] = await Promise.all([kit.browser.context.waitForEvent("page"), panel.button("Open in a tab").click()]);
  const tab = viewsIn(page);
  await tab.button("Compare versions").click();
  await tab.sees("Elements: 1 removed, 1 changed, 1 added.");
  const [left, right] = await Promise.all(["Tent", "Hammock"].map((word) => page.getByText(word).boundingBox()));
  expect([left.y, left.x < right.x]).toEqual([right.y, true]);
  expect(await tab.button("Go").isDisabled()).toBe(true);
  expect(await accessibilityFaults(page)).toEqual([]);

  await tab.button("Compare versions").click();
  await tab.field("Version").selectOption("1");
  await tab.button("Revert to version 1").click();
  await panel.sees("Stove");
  expect(await panel.field("Version").inputValue()).toBe("3");
  const source = await tab.download("Export source");
  expect([source.name, JSON.parse(source.bytes)]).toEqual([
    "Trip.json",
    { scene_id: "trip", title: "Trip", elements: first },
  ]);

  const waiting = kit.hub.call("wait_for_input", { scene_id: "trip" });
  await tab.sees("Waiting for your input");
  await tab.button("Delete view").click();
  await tab.button("Delete").click();
  await panel.sees("This view has been deleted");
  expect(codeOf(await waiting)).toBe("unknown_view");
});
