import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { workbookOf } from "../../unit/support/documents";
import { registers, tool } from "../support";
import { answer, approvalIn } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { openBackup } from "../support/backup";
import { callTo, chatKit } from "../support/chat";
import { said, serveMcp, setServers } from "../support/mcp-server";

const kit = chatKit();
const step = (name, args) => ({ tool: name, arguments: args });
const csv = (text) => ({ name: "rows.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
const takes = (properties, required = []) => `inputSchema: ${JSON.stringify({ type: "object", properties, required })}`;
const badge = () => kit.hub.page.evaluate(() => chrome.action.getBadgeText({}));
const TEXT = { type: "string" };

async function screen(name) {
  const panel = await kit.panel();
  await panel.page.getByRole("tab", { name }).click();
  const sees = (text) => panel.page.getByText(text).filter({ visible: true }).first().waitFor();
  const row = (number) => panel.page.getByRole("listitem", { name: `Row ${number}`, exact: true });
  const choose = (file) => panel.page.getByRole("group", { name: "Rows" }).locator("[type=file]").setInputFiles(file);
  return { ...panel, sees, row, choose, press: (label) => panel.button(label).click() };
}

async function toolScreen(name, label) {
  const ui = await screen("Tools");
  await ui.page.getByLabel("Search tools").fill(name);
  await ui.page.getByText(`The ${name} tool`).click();
  await ui.press(label);
  return ui;
}

async function downloaded(ui, label) {
  const [file] = await Promise.all([ui.page.waitForEvent("download"), ui.press(label)]);
  return { name: file.suggestedFilename(), mimeType: "", buffer: readFileSync(await file.path()) };
}

test("a sheet goes through a recipe: its questions, a first row, a sign-in, a correction, and no row twice", async () => {
  const [site, saved] = [kit.site(), []];
  let isSignedIn = true;
  site.put("/login", '<form><input aria-label="User"><input type="password"><button>Sign in</button></form>');
  const url = site.serve("/", async (response, request) => {
    if (!isSignedIn) return response.writeHead(302, { location: "/login" }).end();
    const given = new URLSearchParams(String(Buffer.concat(await request.toArray())));
    const name = given.get("name");
    if (name && !/\d/.test(name)) saved.push(`${name} ${given.get("day")}`);
    response.writeHead(name === "Cy" ? 500 : 200, { "content-type": "text/html" });
    response.end(`${/\d/.test(name) ? '<p class="error">A name has no digits.</p>' : name ? `<p role="status">Added ${name}.</p>` : ""}<form method="post">
      <input name="name" aria-label="Name"><input name="day" aria-label="Day"><button>Add</button></form>`);
  });
  await kit.hub.call("save_recipe", {
    name: "guest",
    title: "Add a guest",
    inputSchema: {
      type: "object",
      properties: { name: TEXT, day: { ...TEXT, format: "date" } },
      required: ["name", "day"],
    },
    steps: [
      step("open_page", { url }),
      step("fill", { ref: 'textbox "Name"', value: "{{input.name}}" }),
      step("fill", { ref: 'textbox "Day"', value: "{{input.day}}" }),
      step("click", { ref: 'button "Add"' }),
      step("wait_for", { text: "Added" }),
    ],
  });
  const ui = await screen("Recipes");
  async function plan(more = "") {
    await ui.page.getByRole("article", { name: "Add a guest", exact: true }).getByRole("button").first().click();
    await ui.press("Run for each row");
    await ui.choose(await downloaded(ui, "Download a blank sheet"));
    await ui.sees("It has headings, but no rows");
    await ui.press("Change");
    await ui.choose(csv(`Guest,Day\nAnn,03/04/2027\nR2D2,05/04/2027\nBo,04/13/2027\nCy,06/04/2027\n${more}`));
    await ui.sees("Choose a column for name");
    await ui.page.getByLabel("Column for name").selectOption("Guest");
    await ui.sees("“03/04/2027” could mean");
    expect(await ui.button("Try the first row").isDisabled()).toBe(true);
    await ui.page.getByRole("button", { name: "Day first" }).click();
    await ui.sees("Row 3 (line 4 of the sheet)");
  }
  await plan();
  expect(await accessibilityFaults(ui.page)).toEqual([]);
  await ui.press("Try the first row");
  await ui.sees("The first row has been tried");
  await expect.poll(() => ui.row(1).locator("p").allTextContents()).toEqual(["Added Ann."]);
  expect(saved).toEqual(["Ann 2027-04-03"]);

  isSignedIn = false;
  await ui.press("Run the other 2 rows");
  await ui.button("Open the tab").waitFor();
  isSignedIn = true;
  await ui.press("Resume");
  await ui.row(4).getByText("The site may have saved it").waitFor();
  await ui.sees("1 done. Row 2 was refused: A name has no digits.");
  await ui.row(2).getByRole("img").waitFor();
  expect(await accessibilityFaults(ui.page)).toEqual([]);
  await ui.row(4).getByRole("button", { name: "Run it again" }).click();
  await ui.press("Not yet");
  await ui.row(4).getByRole("button", { name: "Mark as done" }).click();
  await ui.row(2).getByRole("button", { name: "Correct it" }).click();
  await ui.row(2).getByLabel("name").fill("Artoo");
  await ui.press("Save and retry");
  await ui.sees("3 done. Row 3 was not run");
  expect(String((await downloaded(ui, "Download as CSV")).buffer)).toMatch(
    /"Artoo","2027-04-05","Done".*"Bo","04\/13\/2027","Not run"/s,
  );
  await expect.poll(badge).toBe("");

  await ui.press("Back to the list");
  await plan("Di,07/04/2027");
  await ui.sees("An earlier run has sent 2 of these rows");
  await ui.press("Leave them out");
  await ui.press("Run 2 rows");
  await ui.sees("1 done. Row 2 was refused");
  expect(saved).toEqual(["Ann 2027-04-03", "Cy 2027-04-06", "Artoo 2027-04-05", "Di 2027-04-07"]);
  expect(ui.page.errors).toEqual([]);
});

test("50,000 pasted rows of a site's tool can be paused, looked through and cancelled", async () => {
  const code = "({ amount, unit }) => { (window.got ??= []).push(amount + unit); return 'Noted' }";
  const { page } = await kit.offer(tool("weigh", code, takes({ amount: { type: "number" }, unit: TEXT })));
  const ui = await toolScreen("weigh", "Run for each row");
  const lines = Array.from({ length: 49_998 }, (_, index) => `${index}\tx`);
  await ui.page.getByLabel("Or paste cells").evaluate(
    (box, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    },
    ["Amount\tNote", "1,250\tx", ...lines, "lots\tx"].join("\n"),
  );
  await ui.page.getByRole("button", { name: "With a decimal comma" }).click();
  await ui.page.getByLabel("Column for unit").selectOption("The same for every row…");
  await ui.page.getByLabel("unit for every row").fill("kg");
  await ui.press("Run 49,999 rows");
  await ui.page.getByText(/ left$/).waitFor({ timeout: 60_000 });
  await ui.press("Pause");
  await ui.row("50000").getByText("“lots” is not a number").waitFor();
  await ui.page.getByRole("tab", { name: "All rows" }).click();
  await ui.page.getByLabel("Go to row").fill("40000");
  await ui.row(40000).getByText("Waiting").waitFor();
  expect(await ui.page.getByRole("listitem", { name: /^Row/ }).count()).toBe(25);
  await ui.press("Cancel");
  await ui.press("Cancel the run");
  await ui.row(40000).getByText("The run was cancelled").waitFor({ timeout: 60_000 });
  const got = await page.evaluate("got");
  expect(got[0]).toBe("1.25kg");
  await ui.sees(`${got.length.toLocaleString("en")} done.`);
}, 180_000);

test("a server's tool takes a dropped workbook's chosen sheet, and then a table that Tabwire read", async () => {
  const inputSchema = { code: z.string(), count: z.number() };
  const server = await serveMcp((one) =>
    one.registerTool("stock", { description: "The stock tool", inputSchema }, () => said("Counted")),
  );
  onTestFinished(server.stop);
  await setServers(kit.hub.page, { depot: server.url });
  await kit.visit("<table><tr><th>Code<th>Count<tr><td>009<td>5<tr><td>010<td>6</table>");
  await kit.hub.call("read_table", { name: "shelf" });
  const ui = await toolScreen("stock", "Run for each row");
  const sheetOf = (code) => [
    ["Code", "Count"],
    [code, [3]],
    ["008", [4]],
  ];
  const bytes = [...workbookOf({ March: sheetOf("001"), April: sheetOf("007") })];
  const dataTransfer = await ui.page.evaluateHandle((given) => {
    const dragged = new DataTransfer();
    dragged.items.add(new File([new Uint8Array(given)], "stock.xlsx"));
    return dragged;
  }, bytes);
  await ui.page.getByRole("group", { name: "Rows" }).dispatchEvent("drop", { dataTransfer });
  await ui.page.getByRole("button", { name: "April" }).click();
  await ui.press("Run 2 rows");
  await ui.sees("2 done.");

  const again = await toolScreen("stock", "Run for each row");
  const kept = again.page.getByLabel("Or take a table that Tabwire has kept");
  await kept.selectOption(await kept.getByRole("option", { name: "shelf.csv" }).getAttribute("value"));
  await again.press("Run 2 rows");
  await expect
    .poll(() => server.callsTo("stock").map(({ body }) => Object.values(body.params.arguments)))
    .toEqual([
      ["007", 3],
      ["008", 4],
      ["009", 5],
      ["010", 6],
    ]);
});

test("a schedule shows what changed, and comes back from a backup switched off, with no secret or result", async () => {
  const code = "({ item }) => item + '\\n' + (window.prices ??= ['Price 10', 'Price 12']).shift()";
  await kit.offer(tool("price", code, takes({ item: TEXT, password: TEXT }, ["item", "password"])));
  const ui = await toolScreen("price", "Schedule");
  await ui.press("Save");
  await ui.sees("This is required");
  const form = ui.page.getByRole("region", { name: "New schedule" });
  await form.getByLabel("item").fill("Teapot");
  await form.getByLabel("password", { exact: true }).fill("hunter2");
  await form.getByLabel("How often").selectOption("Every week");
  await form.getByLabel("Day").selectOption("Friday");
  await form.getByLabel("Time").fill("03:07");
  expect(await accessibilityFaults(ui.page)).toEqual([]);
  await ui.press("Save");
  await ui.sees(/Every Friday at 3:07/);
  await ui.press("Run now");
  await ui.sees("Price 10");
  await ui.press("Run now");
  await expect
    .poll(() => ui.page.getByRole("region", { name: "What changed" }).locator("p").allTextContents())
    .toEqual(["WasPrice 10", "NowPrice 12"]);
  expect(await accessibilityFaults(ui.page)).toEqual([]);

  const options = await openBackup(kit.browser);
  const backup = await options.export();
  expect([
    backup.includes("Teapot"),
    /hunter2|Price 1/.test(backup),
    JSON.parse(backup).data.parts.runs.length,
  ]).toEqual([true, false, 1]);
  await ui.press("Switch off");
  await ui.button("Switch on").waitFor();
  await ui.press("Delete");
  await ui.press("Delete for good");
  await ui.button("Record a recipe").waitFor();
  await options.import(backup);
  await options.sees("Schedules: 1 new, switched off");
  await ui.page.getByRole("article", { name: "Schedule of price" }).getByRole("button").click();
  await ui.sees("It came from a backup");
  await ui.press("Correct it");
  await ui.row(1).getByLabel("password").fill("hunter3");
  await ui.press("Save");
  await ui.press("Switch on");
  await ui.press("Run now");
  await ui.page.getByRole("region", { name: "History" }).getByText("Done").waitFor();
});

test("an attached sheet leads the chat to a run, whose approval hides secrets and whose card is live", async () => {
  await kit.use("openai");
  const { page } = await kit.offer(
    tool("enrol", "({ name }) => (window.got ??= []).push(name)", takes({ name: TEXT, password: TEXT })),
  );
  const chat = await screen("Chat");
  const offered = (request) =>
    request.tools
      .map(({ name }) => name)
      .filter((name) => name.endsWith("_run"))
      .sort();
  const start = (request) => ({
    calls: [{ name: "start_run", arguments: { tool: callTo(request, "enrol").name, file: "rows.csv", skip: [1] } }],
  });
  kit.model.script(["Hello.", start, "It has started."]);
  await chat.say("Hello");
  await chat.sees("Hello.");
  await chat.page
    .locator("[type=file]")
    .setInputFiles(csv(`Name,Password\n${[..."ABCDEF"].map((name) => `Guest ${name},hunter2\n`).join("")}`));
  await chat.sees("rows.csv");
  await chat.say("Enrol the rest of these");
  await approvalIn(chat.page).getByRole("button", { name: "Show more (2 rows left)" }).click();
  expect(await accessibilityFaults(chat.page)).toEqual([]);
  const shown = await answer(chat.page, "Allow once");
  expect(shown).toMatch(/Run 5 rows with.*enrol.*Guest B.*\(hidden\).*Guest F/s);
  expect(shown).not.toMatch(/hunter2|Guest A|\{/);
  await chat.card("start_run").getByText("5 done.").waitFor();
  await chat.sees("It has started.");
  expect(await page.evaluate("got.join()")).toBe("Guest B,Guest C,Guest D,Guest E,Guest F");
  expect(kit.model.requests.map((request) => [offered(request), request.system.includes("skip: [1]")])).toEqual([
    [[], false],
    [["start_run"], true],
    [["change_run", "get_run", "start_run"], true],
  ]);
  await chat.press("See the rows");
  await chat.row(6).getByText("Guest F").waitFor();
});

test("a row that is always asked names its run, and can be allowed for the rest", async () => {
  await kit.use("openai");
  const site = kit.site();
  const url = site.put("/", registers(tool("wipe", undefined, "annotations: { destructiveHint: true }")));
  const steps = [step("open_page", { url }), { origin: site.origin, ...step("wipe", {}) }];
  await kit.hub.call("save_recipe", { name: "tidy", steps });
  const chat = await screen("Chat");
  kit.model.script([
    { calls: [{ name: "start_run", arguments: { tool: "recipe_tidy", rows: [{}, {}] } }] },
    "Started.",
  ]);
  await chat.say("Tidy up twice");
  await answer(chat.page, "Allow once");
  await chat.button("Allow for the rest").waitFor();
  expect(await answer(chat.page, "Allow for the rest")).toMatch(/For row 1 in the run of\s+tidy/);
  await chat.card("start_run").getByText("2 done.").waitFor();
});
