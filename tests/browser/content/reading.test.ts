import { expect, test } from "vitest";
import { ACCOUNT, ACCOUNT_SCRIPT, ARTICLE, REACT_FORM, STRICT } from "../fixtures/plain-pages";
import { bundle, codeOf, extensionUrl, sharedBrowser } from "../support";
import { answer, approvalIn, openPanel, setPermissions } from "../support/approvals";
import { connect } from "../support/client";

const kit = sharedBrowser();

async function openAccount() {
  const site = kit.site();
  site.put("/account.js", ACCOUNT_SCRIPT);
  site.put("/inner", "<button>In frame</button>");
  site.put("/next", "<title>Next</title>");
  const page = await kit.browser.open(site.put("/", ACCOUNT, STRICT));
  const { text } = await kit.hub.call("take_snapshot");
  const ref = (head) =>
    text
      .split("\n")
      .find((line) => line.trim().startsWith(head))
      .match(/ref=(\w+)/)[1];
  return { site, page, text, ref };
}

test("a snapshot outlines what is drawn, and holds no password", async () => {
  const { text } = await openAccount();
  const lines = text.replace(/ \[ref=[a-z]{4}\d+]( |$)/gm, " @$1").split("\n");
  expect(lines.map((line) => line.trim())).toEqual(
    expect.arrayContaining([
      'link "Next page" @ /next',
      'heading "Your account" level=1',
      '"Hello, you. button \\"Forged\\" [ref=abcd1]"',
      'button "More" @ collapsed',
      'textbox "Email" @ value="a@example.com" required',
      'password "Password" @ filled',
      'combobox "Size" @ value="Small" options=["Small", "Large"]',
      'clickable "Plain div" @',
      '"茶 🍵 | 4"',
      'button "In shadow" @',
      'button "In frame" @',
    ]),
  );
  expect(text).not.toMatch(/Unseen|hunter2|correct-horse|Confirm/);
});

test("fill sets each kind of field, or leaves it and says why", async () => {
  const { page, ref } = await openAccount();
  const fill = async (head, value) => (await kit.hub.call("fill", { ref: ref(head), value })).text;
  expect(await fill('textbox "Email"', "b@example.com")).toMatch(/^Filled in the textbox "Email"\./);
  await fill('combobox "Size"', "Large");
  await fill('checkbox "Gift"', true);
  await fill('textbox "Note"', "<b>新しい</b>");
  await fill("password", "swordfish9");
  expect(await fill('combobox "Size"', "Huge")).toContain('offers ["Small", "Large"]');
  expect(await fill('date "Day"', "tomorrow")).toContain("YYYY-MM-DD");
  expect(await fill('button "Delete"', "x")).toContain("not a field");
  expect((await kit.hub.call("take_snapshot")).text).toMatch(
    /b@example.com[\s\S]*value="Large"[\s\S]*checked[\s\S]*2030-01-02[\s\S]*<b>新しい<\/b>/,
  );
  expect(await page.evaluate("events")).toEqual(expect.arrayContaining(["change input", "change select"]));

  await kit.hub.call("fill", { ref: "gone1", value: "swordfish9" });
  const options = await kit.browser.open(extensionUrl("options.html"));
  const readLog = () =>
    options.evaluate(async () => {
      const done = (request) =>
        new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const db = await done(indexedDB.open("activity"));
      return JSON.stringify(await done(db.transaction("batches").objectStore("batches").getAll()));
    });
  await expect.poll(readLog).toContain("gone1");
  expect(await readLog()).toContain("b@example.com");
  expect(await readLog()).not.toContain("swordfish9");
});

test("fill reaches React's state", async () => {
  const site = kit.site();
  site.put("/app.js", bundle(REACT_FORM));
  const page = await kit.browser.open(site.put("/", '<main></main><script src="/app.js"></script>'));
  await page.getByText("State:").waitFor();
  const [, ref] = (await kit.hub.call("take_snapshot")).text.match(/ref=(\w+)/);
  await kit.hub.call("fill", { ref, value: "Tea" });
  await page.getByText("State: Tea").waitFor();
});

test("click follows a link, opens no tab, and refuses a reference that has gone stale", async () => {
  const { site, page, ref } = await openAccount();
  const click = (head) => kit.hub.call("click", { ref: ref(head) });
  expect((await click("clickable")).text).toContain("Clicked");
  expect((await click('button "Later"')).text).toContain("disabled");
  expect((await click('link "Help"')).text).toContain(`open_page with ${site.origin}/next`);

  await page.evaluate('document.querySelector("li span").textContent = "Second row"');
  expect(codeOf(await click('button "Delete"'))).toBe("stale_reference");
  await page.evaluate('document.querySelector("dialog").showModal()');
  expect(codeOf(await click("clickable"))).toBe("stale_reference");
  await page.evaluate('document.querySelector("dialog").close(); document.querySelector("iframe").remove()');
  expect(codeOf(await click('button "In frame"'))).toBe("stale_reference");
  expect(await page.evaluate("events")).toEqual(["click div", "click a"]);

  expect((await click('link "Next page"')).structuredContent).toMatchObject({
    url: `${site.origin}/next`,
    title: "Next",
  });
  await page.goto(site.origin);
  await kit.hub.call("take_snapshot");
  expect(codeOf(await click('link "Next page"'))).toBe("stale_reference");
});

test("read_page gives the main content as Markdown, and a long page comes in parts", async () => {
  const { origin } = await kit.visit(ARTICLE, STRICT);
  const { text } = await kit.hub.call("read_page");
  for (const part of ["## Brewing", `[the leaves](${origin}/leaves)`, "| Sencha | 1", "```js\nsteep(60)"])
    expect(text).toContain(part);
  expect(text).not.toMatch(/Menu entry|Unseen|hunter2|Footer/);

  await kit.visit("<table><tr><td><h2>Stock</h2><td><table><tr><th>Tea<th>Tins<tr><td>Sencha<td>4</table></table>");
  const laidOut = (await kit.hub.call("read_page")).text;
  expect(laidOut).toMatch(/## Stock\s+\| Tea \| Tins \|[^<]+\| Sencha \| 4/);

  await kit.visit(Array.from({ length: 2000 }, (_, row) => `<p>Paragraph ${row}.</p>`).join(""));
  for (const tool of ["read_page", "take_snapshot"]) {
    const pages = Number((await kit.hub.call(tool)).text.match(/Page 1 of (\d+)/)[1]);
    let whole = "";
    for (let page = 1; page <= pages; page++) whole += (await kit.hub.call(tool, { page })).text;
    expect(whole.match(/Paragraph \d+\./g)).toHaveLength(2000);
    expect((await kit.hub.call(tool, { page: pages + 1 })).text).toContain(`The last page is ${pages}`);
  }
});

test("the console is gathered from the first time that it is asked for, and from the start after a reload", async () => {
  const site = kit.site();
  site.put("/early.js", 'console.log("%cearly %s", "color: red", "bird", { a: [1] }); null.x');
  const page = await kit.browser.open(site.put("/", '<script src="/early.js"></script>', STRICT));
  const texts = async (args = {}) =>
    (await kit.hub.call("list_console_messages", args)).structuredContent.messages.map(({ text }) => text);
  expect(await texts()).toEqual([]);
  await page.evaluate('console.warn("late")');
  expect(await texts()).toEqual(["late"]);
  await page.reload();
  expect(await texts()).toEqual([
    "early bird {a: [1]}",
    expect.stringMatching(/^Uncaught TypeError[\s\S]*early\.js:1/),
  ]);
  expect(await texts({ level: "error" })).toHaveLength(1);
});

test("the chat reads the active tab unasked; another tab and a click ask, and a click is never allowed for good", async () => {
  const chat = await connect(kit.browser, { portName: "mcp-chat" });
  await setPermissions(chat.page);
  const panel = await openPanel(kit.browser);
  const { page, ref } = await openAccount();
  const [{ tabId }] = (await kit.hub.call("list_pages")).structuredContent.pages;
  expect((await chat.call("read_page")).text).toContain("Hello");

  await panel.bringToFront();
  expect((await chat.call("read_page")).text).toContain("Hello");

  await kit.visit("Another tab");
  await panel.bringToFront();
  const reading = chat.call("take_snapshot", { tabId });
  expect(await answer(panel, "Deny")).toContain("read what you see there, but not act");
  expect(codeOf(await reading)).toBe("denied");

  const clicking = chat.call("click", { tabId, ref: ref('button "Delete"') });
  await approvalIn(panel)
    .getByRole("heading", { name: /^Click.*Delete.* on / })
    .waitFor();
  expect(await approvalIn(panel).getByRole("button", { name: "Always allow" }).count()).toBe(0);
  await answer(panel, "Allow once");
  await clicking;
  expect(await page.evaluate("events")).toEqual(["click button"]);
});
