import { expect, test } from "vitest";
import { accessibilityFaults } from "../support/axe";
import { chatKit } from "../support/chat";
import { storedRecipes } from "../support/recipes";

const kit = chatKit();

async function recipesPanel() {
  const panel = await kit.panel();
  await panel.page.getByRole("tab", { name: "Recipes" }).click();
  return panel;
}

async function startRecording(url) {
  const panel = await recipesPanel();
  const page = await kit.browser.open(url);
  await page.bringToFront();
  await panel.button("Record a recipe").click();
  await panel.button("Stop recording").waitFor();
  return { panel, page };
}

/** Gives the saved steps between the first and the check, each as a line. */
async function stopAndSave({ page, button }, name) {
  await button("Stop recording").click();
  await page.getByLabel("Name", { exact: true }).fill(name);
  await button("Save").click();
  await page.getByRole("region", { name: "Recipe", exact: true }).waitFor({ state: "detached" });
  const { steps } = (await storedRecipes(kit.hub.page)).find((recipe) => recipe.name === name);
  return steps
    .slice(1)
    .map(
      ({ ask, tool, arguments: args, optional }) =>
        ask ?? [tool + (optional ? "?" : ""), ...Object.values(args).sort()].join(" "),
    );
}

const BANNER = `<div id="cookie-bar">We use cookies. <button onclick="localStorage.asked = 1; parentNode.remove()">Accept</button></div>
  <script>if (localStorage.asked) document.getElementById("cookie-bar").remove()</script>`;

test("a banner, a menu, a row, a new tab and a dialog are replayed for another record, with the panel closed meanwhile", async () => {
  const site = kit.site();
  const start = site.put(
    "/",
    `${BANNER}<style>li ul { display: none } li:hover ul { display: block }</style>
    <nav><ul><li><a href="#">Billing</a><ul><li><a href="/list">Customers</a></ul></ul></nav>`,
  );
  site.put(
    "/list",
    `<input name="q" oninput="for (const row of hits.rows) row.hidden = !row.textContent.includes(value)">
    <table id="hits">${["Alder", "Birch"].map((name) => `<tr><td>Open<td>${name} Ltd<td><a target="_blank" href="/one?${name}">Edit</a>`).join("")}</table>`,
  );
  site.put(
    "/one",
    `<button onclick="confirm('Sure?') && (out.textContent = location.search.slice(1) + ' was closed for ' + prompt('Reason'))">Close account</button><p id="out" role="status">`,
  );
  const { panel, page } = await startRecording(start);
  await page.getByRole("button").click();
  await panel.page.close();
  await page.getByText("Billing").hover();
  await page.getByText("Customers").click();
  await page.getByRole("textbox").pressSequentially("Alder");
  const [tab] = await Promise.all([page.context().waitForEvent("page"), page.getByRole("link").click()]);
  tab.on("dialog", (dialog) => dialog.accept("fraud"));
  await tab.getByRole("button").click();
  await tab.getByText("Alder was closed").waitFor();

  const again = await recipesPanel();
  await again.button("Cancel").click();
  await again.button("Keep recording").click();
  expect(await accessibilityFaults(again.page)).toEqual([]);
  expect(await stopAndSave(again, "close")).toEqual([
    'click? We use cookies. button "Accept"',
    'hover? link "Billing"',
    'click link "Customers"',
    "fill textbox [name=q] {{input.q}}",
    'click link "Edit" [near in part] {{input.q}}',
    'click button "Close account"',
    "handle_dialog accept",
    "handle_dialog accept {{input.reason}}",
    "wait_for was closed for",
  ]);
  page.context().on("dialog", () => {});
  expect((await kit.hub.call("recipe_close", { q: "Birch", reason: "debt" })).text).toContain(
    "Birch was closed for debt",
  );
});

test("texts are added to, and a date, a twin, a drag, other clicks and a value that was read are kept", async () => {
  const days = Array.from(
    { length: 28 },
    (_, day) =>
      `<a href="#" onclick="due.value = '2027-02-' + '${day + 1}'.padStart(2, 0); month.hidden = true">${day + 1}</a> `,
  );
  const url = kit.site().put(
    "/",
    `<label>Log <textarea id="log">Old line</textarea></label>
    <div id="doc" contenteditable aria-label="Story"><p>Once</p></div>
    <p><label>Due <input id="due" onclick="month.hidden = false"></label></p><div id="month" hidden>${days.join("")}</div>
    <p><input><input id="second"></p>
    <dl><dt>Total<dd id="total"></dl><p><label>Copy <input id="copy"></label></p>
    <p ondblclick="did.push('double'); this.className = 'on'" oncontextmenu="did.push('right'); return false">Folder</p>
    <p draggable="true">Card</p><p ondragover="return false" ondrop="did.push('drop')">Tray</p>
    <button onclick="out.textContent = 'Saved: ' + [log.value, doc.innerText, due.value, second.value, copy.value, ...did].join(';').replace(/\\n+/g, '/'); document.title = out.textContent">Save</button><p id="out" role="status"></p>
    <script>did = []; total.textContent = localStorage.total = Number(localStorage.total ?? 93) + 1</script>`,
  );
  const { panel, page } = await startRecording(url);
  for (const [label, text] of [
    ["Log", "New line"],
    ["Story", "Twice"],
  ]) {
    await page.getByLabel(label).click();
    await page.keyboard.press("Control+End");
    await page.keyboard.press("Enter");
    await page.keyboard.type(text);
  }
  await page.getByLabel("Due").click();
  await page.getByRole("link", { name: "15" }).click();
  await page.locator("#second").pressSequentially("twin");
  await panel.button("Read a value").click();
  await page.getByText("Click the value that").waitFor();
  await page.getByText("94").click();
  await panel.page.getByText(/Last: Read/).waitFor();
  await page.getByLabel("Copy").pressSequentially("94");
  await page.getByText("Folder").dblclick();
  await page.getByText("Folder").click({ button: "right" });
  await page.getByText("Card").dragTo(page.getByText("Tray"));
  await page.getByRole("button").click();
  const steps = await stopAndSave(panel, "write");
  const input = { log: "Third", story: "Thrice", due: "2028-01-31", value: "other" };
  const result = await kit.hub.call("recipe_write", input);
  expect(result.text, steps.join("\n")).toBe("95");
  const replayed = page
    .context()
    .pages()
    .findLast((one) => one.url() === url);
  expect(await replayed.title(), steps.join("\n")).toBe(
    "Saved: Old line/Third;Once/Thrice;2028-01-31;other;95;double;right;drop",
  );
});

test("a change in the middle of a text is said at once, and a discarded recording leaves nothing", async () => {
  const { panel, page } = await startRecording(kit.site().put("/", "<label>Log <textarea>Old line</textarea></label>"));
  await page.getByLabel("Log").press("ArrowRight");
  await page.keyboard.type("x");
  await panel.page.getByText(/but not change its middle/).waitFor();
  await panel.button("Cancel").click();
  await panel.button("Discard").click();
  await panel.button("Record a recipe").waitFor();
  expect(await kit.hub.page.evaluate("chrome.scripting.getRegisteredContentScripts({ ids: ['recorder'] })")).toEqual(
    [],
  );
  await expect.poll(() => page.evaluate("String(confirm)")).toContain("native code");
});

test("a toolbar that is shown twice is found beside a third such link, and a field without a star may stay empty", async () => {
  const site = kit.site();
  const bar = `<div><a href="/edit">Edit</a> <a href="/time">Log time</a></div>`;
  const record = (notes) => site.put("/", `${bar}<h1>Printer</h1>${notes}${bar}`);
  site.put(
    "/edit",
    `<form onsubmit="out.textContent = 'Saved: ' + [...new FormData(this).values()]; return false">
    <p><label>Subject * <input name="s"></label><p><label>Room <input name="r"></label><p><input name="issue[due_on]">
    <button>Save</button></form><p id="out" role="status">`,
  );
  const { panel, page } = await startRecording(record(""));
  await page.getByText("Edit").last().click();
  await page.waitForURL("**/edit");
  for (const [at, text] of ["Jam", "Attic", "Soon"].entries())
    await page.getByRole("textbox").nth(at).pressSequentially(text);
  await page.getByRole("button").click();
  await page.getByText("Saved").waitFor();
  await stopAndSave(panel, "change");

  record(`<div><p>A note</p><a href="/note/1">Edit</a></div>`);
  expect((await kit.hub.call("recipe_change", { subject: "Toner", due_on: "May" })).text).toContain(
    "Saved: Toner,,May",
  );
});
