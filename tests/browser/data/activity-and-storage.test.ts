import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { KEPT_ENTRIES } from "../../../lib/data/log/entries";
import { buildWithQuota, codeOf, fillStorage, registers, tool } from "../support";
import { answer, approvalIn, approvalWindow, openPanel } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { browserWithClient } from "../support/outside";

const kit = browserWithClient(buildWithQuota("activity"));
const stored = () => kit.hub.page.evaluate(() => chrome.storage.local.get());
const store = (rows) => kit.hub.page.evaluate((given) => chrome.storage.local.set(given), rows);

/** Every row of the log as it is on disk, after putting `rows` there. */
const logOnDisk = (rows = []) =>
  kit.hub.page.evaluate(async (given) => {
    const result = (request) => new Promise((done) => request.addEventListener("success", () => done(request.result)));
    const db = await result(indexedDB.open("activity"));
    const batches = db.transaction("batches", "readwrite").objectStore("batches");
    for (const [key, row] of given) batches.put(row, key);
    const all = await result(batches.getAll());
    db.close();
    return all;
  }, rows);

async function clearActivity(options) {
  await options.getByRole("button", { name: "Clear" }).click();
  await options.getByRole("button", { name: "Delete every call" }).click();
  await options.getByText("No calls yet").waitFor();
}

test("the log shows each call without its secrets, outlasts the worker, and can be searched, exported and cleared", async () => {
  const { origin: signInSite } = await kit.visit(
    registers(
      tool(
        "signIn",
        "() => { throw new Error('No') }",
        `inputSchema: { type: "object", properties: { word: { format: "password" } } }`,
      ),
    ),
  );
  const { origin, look, save, wipe } = await kit.shop();
  const panel = await openPanel(kit.browser);
  const options = await kit.options("activity");
  const rows = () => options.locator("summary").allInnerTexts();
  await kit.hub.call(await kit.hub.tool(signInSite, "signIn"), {
    user: "<b>me</b>",
    word: "s3cret",
    more: { apiKey: "s3cret" },
  });
  await kit.client.call(look, { text: "x".repeat(20_000) });
  await Promise.all([kit.client.call(save), answer(panel, "Deny")]);
  const cutOff = kit.client.call(wipe);
  await expect.poll(async () => (await rows())[0]).toMatch(/^wipe\s+Waiting/);
  await kit.browser.stopWorker();
  await cutOff;
  await options.reload();
  await expect
    .poll(rows)
    .toEqual([
      expect.stringMatching(/^wipe\s+May have run/),
      expect.stringMatching(/^save\s+[\d.]+ m?s\s+Not run/),
      expect.stringMatching(
        new RegExp(`^look\\s+[\\d.]+ m?s\\s+Done\\s+Extension .* “Test client” on ${origin}\\s+\\d+:\\d+`),
      ),
      expect.stringMatching(/^signIn.*Refused\s+You on/s),
    ]);

  await options.getByText("look", { exact: true }).click();
  await options.getByText("Not asked: it is read-only").waitFor();
  await options.getByText("only the start of 20,011 characters").waitFor();
  expect(await accessibilityFaults(options)).toEqual([]);
  await options.getByLabel("Search the calls").fill("ERROR hand");
  await options.getByText("1 of 4 calls").waitFor();
  await options.getByText("signIn", { exact: true }).click();
  const kept = { user: "<b>me</b>", word: "(hidden)", more: { apiKey: "(hidden)" } };
  expect(JSON.parse(await options.getByRole("group", { name: "Arguments" }).textContent())).toEqual(kept);
  expect(JSON.stringify(await logOnDisk())).not.toContain("s3cret");
  const [file] = await Promise.all([
    options.waitForEvent("download"),
    options.getByRole("button", { name: "Export" }).click(),
  ]);
  expect(JSON.parse(readFileSync(await file.path(), "utf8"))).toMatchObject({ version: 1, data: [{ tool: "signIn" }] });

  await clearActivity(options);
  expect((await logOnDisk()).flatMap(({ data }) => data)).toEqual([]);
});

test("the log keeps the last 5,000 calls, slow ones too, and reports a row that it can't read", async () => {
  const options = await kit.options("activity");
  await kit.hub.call("the_oldest");
  await options.getByText("the_oldest").waitFor();
  // Such a call is written as it starts, and again as it ends.
  const { origin } = await kit.visit(registers(tool("slow", "() => new Promise((done) => setTimeout(done, 200))")));
  const { name } = await kit.hub.tool(origin, "slow");
  await kit.hub.page.evaluate(
    async ([name, count]) => {
      const client = await sdk();
      for (let made = 0; made < count; made += 250)
        await Promise.all(Array.from({ length: 250 }, () => client.callTool({ name })));
    },
    [name, KEPT_ENTRIES],
  );
  await options.bringToFront();
  await kit.hub.call("the_newest");
  await options.getByText("the_newest").waitFor();
  await options.getByText("5,000 calls", { exact: true }).waitFor();
  expect(JSON.stringify(await logOnDisk())).not.toContain("the_oldest");

  await logOnDisk([[1e6, { version: 1, data: "garbage" }]]);
  await options.reload();
  await options.getByRole("alert").getByText("can't read the activity log").waitFor();
  await options.getByText("the_newest").waitFor();
  await clearActivity(options);
});

test.each([
  ["damaged", { version: 1, data: { clients: "all" } }, "the data is damaged (clients"],
  ["from a newer version", { version: 99, data: {} }, "A newer Tabwire saved your permissions"],
])("permissions that are %s are kept and reported, and only the person runs tools", async (_, permissions, message) => {
  const { look } = await kit.shop();
  await store({ permissions });
  await kit.browser.stopWorker();
  const options = await kit.options("clients");
  await options.getByRole("alert").getByText(message).waitFor();
  const refused = await kit.client.call(look);
  expect([codeOf(refused), refused.text]).toEqual([
    "access_denied",
    expect.stringContaining("can't read its permissions"),
  ]);
  expect((await kit.hub.call(look)).text).toBe("look ran");
  expect((await stored()).permissions).toEqual(permissions);

  await options.getByRole("button", { name: "Set aside and start afresh" }).click();
  await options.getByRole("button", { name: "Allow", exact: true }).click();
  await expect.poll(async () => (await kit.client.call(look)).text).toBe("look ran");
  expect(Object.values(await stored())).toContainEqual(permissions);
  expect(await options.getByRole("alert").count()).toBe(0);
});

test("when storage is full the person is shown so, and Always allow holds for now", async () => {
  const { save } = await kit.shop();
  await fillStorage(kit.hub.page, 20);
  onTestFinished(() => kit.hub.page.evaluate(() => chrome.storage.local.remove("ballast")));
  const calling = kit.client.call(save);
  const window = await approvalWindow(kit.browser);
  await approvalIn(window).waitFor();
  await answer(window, "Always allow");
  expect((await calling).text).toBe("save ran");

  const find = () => kit.browser.context.pages().find((page) => page.url().includes("options.html"));
  await expect.poll(find).toBeDefined();
  await find()
    .getByRole("alert")
    .getByText(/could not save your permissions: .* is full/)
    .waitFor();
  expect((await kit.client.call(save)).text).toBe("save ran");
  expect(
    await kit.hub.page.evaluate(async () => (await chrome.storage.local.get("permissions")).permissions.data.grants),
  ).toEqual([]);
});
