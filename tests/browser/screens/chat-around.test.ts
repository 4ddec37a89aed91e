import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LOCKED, pdfOf, textAt, workbookOf } from "../../unit/support/documents";
import { bundle } from "../support";
import { accessibilityFaults } from "../support/axe";
import { openBackup } from "../support/backup";
import { callTo, chatKit } from "../support/chat";

const kit = chatKit();

test("with no model, the first run offers one and slash commands run tools", async () => {
  await kit.openDemo("shop", "add_to_cart");
  const chat = await kit.panel();
  await chat.button("Set up a model").waitFor();
  expect(await accessibilityFaults(chat.page)).toEqual([]);
  await chat.box.fill("/add");
  expect(await accessibilityFaults(chat.page)).toEqual([]);
  await chat.pick("_to", "Add to the cart");
  await chat.button("Run").click();
  await chat.page.getByText("This is required.").waitFor();
  await chat.page.getByLabel("Product ID").fill("mug");
  await chat.page.keyboard.press("Enter");
  await chat.card("add_to_cart").getByText("Done").waitFor();
  await chat.say('/search_products {"query": "bowl"}');
  await chat.card("search_products").getByText("Done").waitFor();
  await chat.box.fill("/search_products {oops");
  await chat.box.press("Enter");
  await chat.page.getByText("not valid JSON").waitFor();

  await chat.say("What did I add?");
  await chat.sees("No model is set up.");
  await kit.use("anthropic");
  await kit.openDemo("notes", "search_notes");
  kit.model.script((request) => ({ calls: [callTo(request, "search_notes", { query: "mug" })] }));
  await chat.page.bringToFront();
  await chat.button("Retry").click();
  // The tool is read-only: it asks because the shop's results were put in by hand.
  await chat.button("Allow once").waitFor();
  expect(JSON.stringify(kit.model.requests[0].turns)).toMatch(/I ran .*add_to_cart.*page_data/);
});

test("prompts, tabs, resources and files reach the model, and count as read", async () => {
  await kit.use("gemini");
  await kit.openDemo("shop", "get_cart");
  await kit.openDemo("notes", "create_note");
  const chat = await kit.panel();
  const prompts = { version: 1, data: [{ id: "p", name: "Translate", text: "Say {{word}} in French" }] };
  await chat.page.evaluate((stored) => chrome.storage.local.set(stored), { prompts });
  await chat.pick("/summ", "Summarize my notes");
  await chat.button("Add to message").click();
  await expect.poll(() => chat.box.inputValue()).toContain("Summarize these notes");
  kit.model.script((request) => ({ calls: [callTo(request, "search_products", { query: "mug" })] }));
  await chat.box.press("Enter");
  await chat.button("Deny").waitFor();
  await chat.button("Stop").click();
  await chat.button("New chat").click();

  await chat.pick("/trans", "Translate");
  await chat.page.getByLabel("Word", { exact: true }).fill("mug");
  await chat.button("Add to message").click();
  await chat.box.press("End");
  await chat.pick(" @All", "All notes");
  await chat.button("Remove All notes").waitFor();
  await chat.box.pressSequentially("@shop.localhost");
  await chat.page.getByRole("option").first().click();
  await chat.box.evaluate(async (box) => {
    const holding = (...files) => {
      const transfer = new DataTransfer();
      for (const file of files) transfer.items.add(file);
      return transfer;
    };
    const canvas = new OffscreenCanvas(3000, 20);
    canvas.getContext("2d");
    const image = new File([await canvas.convertToBlob()], "wide.png", { type: "image/png" });
    box.dispatchEvent(new ClipboardEvent("paste", { bubbles: true, clipboardData: holding(image) }));
    const utf16 = new File([Uint16Array.from("\ufeffCafé\r\n注文", (unit) => unit.charCodeAt(0))], "list.txt");
    const binary = new File([new Uint8Array([80, 75, 3, 4, 0, 0, 0, 0])], "a.zip");
    box.dispatchEvent(new DragEvent("dragover", { bubbles: true, dataTransfer: holding(binary) }));
    while (!document.body.innerText.includes("Drop an image, a PDF")) await new Promise((next) => setTimeout(next));
    box.dispatchEvent(new DragEvent("drop", { bubbles: true, dataTransfer: holding(binary, utf16) }));
  });
  await chat.page.getByText("a.zip is not UTF-8 or UTF-16 text").waitFor();
  await chat.button("Remove wide.png").waitFor();
  await chat.button("Remove list.txt").waitFor();
  kit.model.script("Tasse.");
  await chat.box.dispatchEvent("keydown", { key: "Enter", isComposing: true });
  expect(await chat.box.inputValue()).toContain("Say mug in French");
  await chat.button("Send").click();
  await chat.sees("Tasse.");
  const [{ said, turns }] = kit.model.requests;
  for (const part of ["Say mug in French", "Café\n注文", "notes://note/", "I mean this tab"])
    expect(said).toContain(part);
  expect(turns[0].images).toBeTruthy();
});

test("a CSV from Excel is read as the person says, and a model that takes no files gets their text", async () => {
  await kit.use("compatible");
  const chat = await kit.panel();
  // "주문,똠" in Windows-949: the last is a syllable that EUC-KR lacks.
  const row = Buffer.concat([Buffer.from("c1d6b9ae2c8c63", "hex"), Buffer.from(",an order that is long enough\r\n")]);
  await chat.page.locator("input[type=file]").setInputFiles([
    { name: "orders.csv", mimeType: "text/csv", buffer: Buffer.concat(Array(10_000).fill(row)) },
    { name: "q3.pdf", mimeType: "application/pdf", buffer: pdfOf([textAt(40, 700, "Sales rose")]) },
    { name: "locked.pdf", mimeType: "application/pdf", buffer: pdfOf([""], LOCKED) },
    { name: "stock.xlsx", mimeType: "", buffer: workbookOf({ A: [["Code"], [[123, 1]]] }, { formats: ["00000"] }) },
  ]);
  await chat.page.getByLabel("Encoding").selectOption("Korean (Windows-949)");
  await chat.page.getByText("주문,똠").waitFor();
  await chat.box.fill("Count the orders");
  expect(await chat.button("Send").isDisabled()).toBe(true);
  await chat.button("Use this encoding").click();
  await chat.button("Remove q3.pdf").waitFor();
  await chat.button("Remove stock.xlsx").waitFor();
  await chat.page.getByText("locked.pdf has a password").waitFor();
  kit.model.script([{ calls: [{ name: "read_file", arguments: { name: "orders.csv", page: 2 } }] }, "Many."]);
  await chat.button("Send").click();
  await chat.sees("Many.");
  await chat.sees("The model got only the text of q3.pdf: it can't read PDFs.");
  const [first, second] = kit.model.requests;
  for (const part of [
    "the start of its 10,000 lines",
    'read_file gives all of "orders.csv"',
    "Sales rose",
    "Code\n00123",
  ])
    expect(first.said).toContain(part);
  expect(first.said.match(/^주문,똠,an order that is long enough$/gm).length).toBeLessThan(200);
  expect(JSON.stringify(second.turns.at(-1))).toMatch(/주문,똠.*Ask for page 3 to go on/);
});

test("an answer is safe Markdown, and its chat is found, renamed, exported and deleted", async () => {
  await kit.use("compatible");
  const site = kit.site();
  const chat = await kit.panel();
  const fetched = [];
  chat.page.on("request", (request) => request.url().startsWith(site.origin) && fetched.push(request.url()));
  const answer = [
    `![chart](${site.origin}/a.png) <img src="${site.origin}/b.png"> [bad](javascript:alert(1)) [own](options.html)`,
    "| Animal |\n|---|\n| quokka |",
    "```js\nlet a = 1 < 2;\n```",
  ].join("\n\n");
  kit.model.script(answer);
  await chat.say("Show me");
  await chat.log.getByRole("cell", { name: "quokka" }).waitFor();
  expect(await chat.log.locator("a, img").evaluateAll((all) => all.map((one) => one.href))).toEqual([
    `${site.origin}/a.png`,
  ]);
  expect(fetched).toEqual([]);
  for (const [button, text] of [
    ["Copy code", "let a = 1 < 2;"],
    ["Copy answer", answer],
  ]) {
    await chat.button(button).click();
    await chat.box.fill("");
    await chat.box.press("ControlOrMeta+v");
    await expect.poll(() => chat.box.inputValue()).toBe(text);
  }

  await chat.button("New chat").click();
  await chat.button("Saved chats").click();
  await chat.page.getByLabel("Search chats").fill("QUOKKA");
  const rows = chat.page.getByRole("region", { name: "Saved chats" }).getByRole("article");
  await expect.poll(() => rows.allTextContents()).toEqual([expect.stringMatching(/Show me.*quokka/)]);
  async function act(name) {
    await chat.button("Actions").click();
    await chat.button(name).click();
  }
  await act("Rename");
  await chat.page.getByLabel("Title").fill("動物 / list");
  expect(await accessibilityFaults(chat.page)).toEqual([]);
  await chat.page.keyboard.press("Enter");
  await rows.getByText("動物 / list").waitFor();
  async function exported(name) {
    const [file] = await Promise.all([chat.page.waitForEvent("download"), act(name)]);
    return readFileSync(await file.path(), "utf8");
  }
  const markdown = await exported("Export as Markdown");
  expect(markdown).toContain("# 動物 / list\n\n## You\n\nShow me\n\n## mock-large\n\n[chart](http");
  expect(markdown).toContain("| quokka |\n\n```js\nlet a = 1 < 2;\n```");
  expect(JSON.parse(await exported("Export as JSON"))).toMatchObject({ version: 1, data: { title: "動物 / list" } });
  await rows.getByText("動物 / list").click();
  await chat.sees("quokka");
  await chat.button("Saved chats").click();
  await chat.page.getByLabel("Search chats").fill("動物");
  await expect.poll(() => rows.count()).toBe(1);
  await act("Delete");
  await chat.button("Delete for good").click();
  await chat.page.getByText("No chat matches").waitFor();
  await chat.button("Back to the chat").click();
  await chat.page.getByRole("heading", { name: "New chat" }).waitFor();
});

test("a note is allowed, holds on its site alone, is edited, and waits after an import", async () => {
  await kit.use("openai");
  const other = await kit.visit("<title>Other</title>");
  const { page, origin, site } = await kit.visit("<title>Ledger</title>");
  const chat = await kit.panel();
  const chip = chat.page.getByRole("group", { name: "Current tab" });
  await chip.getByText("Ledger").waitFor();
  await chat.page.getByRole("button", { name: /^Which tools/ }).click();
  await chat.page.getByLabel("Chosen sites").check();
  expect(await chat.page.getByRole("checkbox", { checked: true }).count()).toBe(0);
  await chat.page.getByRole("checkbox", { name: site.host }).check();
  await chat.page.getByRole("radio", { name: "All tabs" }).check();
  await chat.page.keyboard.press("Escape");
  kit.model.script([{ calls: [{ name: "save_note", arguments: { text: "Dates are day first.", origin } }] }, "Kept."]);
  await chat.say("Remember that");
  await chat.page.getByRole("heading", { name: `Remember this about ${site.host}` }).waitFor();
  await chat.allow();
  await chat.sees("Kept.");
  async function toldOn(tab, title) {
    await tab.bringToFront();
    await chat.button("New chat").click();
    await chip.getByText(title).waitFor();
    kit.model.script("Hello there.");
    await chat.say("Hello");
    await chat.sees("Hello there.");
    return JSON.stringify(kit.model.requests[0].turns).match(/Dates are \w+ first|Be brief/g);
  }
  expect(await toldOn(page, "Ledger")).toEqual(["Dates are day first"]);

  const options = await openBackup(kit.browser);
  await options.go("Notes");
  await options.press("Edit Dates are day first.");
  await options.field("Note").fill("Dates are year first.");
  await options.press("Save");
  await options.press("New note");
  await options.field("Note").fill("Be brief".repeat(51));
  await options.field("Site").fill("not a site");
  await options.sees("8 characters too long");
  await options.field("Note").fill("Be brief");
  await options.press("Save");
  await options.sees("That isn't a site's address");
  await options.field("Site").fill("");
  await options.press("Save");
  await options.sees("In every chat");
  expect(await accessibilityFaults(options.page)).toEqual([]);
  expect(await toldOn(other.page, "Other")).toEqual(["Be brief"]);

  await options.page.bringToFront();
  await options.go("Backup");
  const backup = await options.export();
  await options.go("Notes");
  await options.press("Delete Dates are year first.");
  await options.sees("Undo");
  await options.go("Backup");
  await options.import(backup);
  expect(await toldOn(page, "Ledger")).toEqual(["Be brief"]);
  await options.page.bringToFront();
  await options.waiting.getByLabel("Dates are year first.").check();
  await options.press("Confirm selected");
  await options.sees("Confirmed 1 item.");
  expect(await toldOn(page, "Ledger")).toEqual(["Be brief", "Dates are year first"]);
});

test("a chat of 500 messages renders its end, ignores typing, and scrolls back to its start", async () => {
  await kit.use("openai");
  const chat = await kit.panel();
  await chat.box.waitFor();
  const seed = `
    import { newChat, stamped } from "./lib/screens/chat/format";
    import { saveResumePoint } from "./lib/screens/chat/storage/resume-point";
    import { saveChat } from "./lib/screens/chat/storage/database";
    const messages = Array.from({ length: 500 }, (_, n) => n % 2
      ? { kind: "step", ...stamped(), model: "m", reasoning: "", calls: [], text: "Answer " + n + "\\n\\n- **one**\\n- two" }
      : { kind: "user", ...stamped(), text: "Question " + n, attachments: [] });
    const chat = { ...newChat(), title: "Long", messages };
    saveResumePoint({ chatId: chat.id });
    window.seeded = saveChat(chat);`;
  await chat.page.evaluate(`window.__zod_globalConfig = { jitless: true }; ${bundle(seed)}; window.seeded`);
  await chat.page.reload();
  await chat.log.locator("strong").last().waitFor();
  const fromEnd = () => chat.log.evaluate((log) => log.scrollHeight - log.scrollTop - log.clientHeight);
  await expect.poll(fromEnd).toBeLessThan(2);
  expect(await chat.log.getByText(/^Question/).count()).toBeLessThan(30);
  await chat.log.evaluate((log) => {
    window.changes = 0;
    new MutationObserver(() => window.changes++).observe(log, { subtree: true, childList: true, attributes: true });
  });
  await chat.box.pressSequentially("One more");
  expect(await chat.page.evaluate("changes")).toBe(0);

  await expect
    .poll(async () => {
      await chat.log.evaluate((log) => log.scrollTo(0, 0));
      return chat.log.getByText("Question 0", { exact: true }).count();
    })
    .toBe(1);
  kit.model.script("The last.");
  await chat.box.press("Enter");
  await chat.sees("The last.");
  await expect.poll(fromEnd).toBeLessThan(2);
  expect(kit.model.requests[0].turns).toHaveLength(501);
});
