import { expect, test } from "vitest";
import { refIn, workingBrowser } from "../support/working";

const kit = workingBrowser();

test.each([
  ["list items", "<li>NAME BUTTON</li>"],
  ["cards", "<div class=card><p>NAME</p><div>BUTTON</div></div>"],
])("a redraw keeps the references of %s, and passes none to another row", async (_, markup) => {
  const { act, read } = await kit.open(`<div id="app"></div><script>
    let rows = ["Tea", "Rice", "Salt"];
    const button = (name) => \`<button onclick="drop('\${name}')">Delete</button>\`;
    const row = (name) => "${markup}".replace("NAME", name).replace("BUTTON", button(name));
    const draw = () => (app.innerHTML = '<nav><a href="/stock">Stock</a></nav><ul>' + rows.map(row).join("") + "</ul>");
    const drop = (name) => { state.dropped = name; rows = rows.filter((it) => it !== name); draw() };
    draw()</script>`);
  const [stock, tea, rice] = [...(await act("take_snapshot")).text.matchAll(/ref=(\w+)/g)].map(([, ref]) => ref);
  expect((await act("click", { ref: tea })).text).not.toMatch(/Stock|Salt/);
  expect((await act("click", { ref: tea })).code).toBe("stale_reference");
  await act("click", { ref: rice });
  expect(await read()).toEqual({ dropped: "Rice" });
  expect(refIn((await act("take_snapshot")).text, "link")).toBe(stock);
});

test("a reply leads with the whole dialog, and tells of a changed look", async () => {
  const { act } = await kit.open(`<style>.lit { background: #06c } button:hover { color: red }</style>
    <button onclick="classList.toggle('lit')">Weekly</button><button>Dead</button>
    <button onclick="out.style.color = 'green'">Paint</button><p id="out">Total</p>
    <button onclick="more.hidden = false">Edit</button>
    <div id="more" hidden>${"<p>A line of the list behind it</p>".repeat(99)}
    <div role="dialog" aria-label="Terms"><p>${"Long terms. ".repeat(200)}</p><button>Agree</button></div></div>`);
  expect((await act("click", { ref: "Weekly" })).text).toMatch(/gained the class "lit", background-color went/);
  expect((await act("click", { ref: "Dead" })).text).toContain("Nothing changed");
  expect((await act("click", { ref: "Paint" })).text).toContain('"Total" changed: color is now "green"');
  expect((await act("click", { ref: "Edit" })).text).toMatch(/What changed:\ndialog "Terms"\n.*\n button "Agree"/);
  expect((await act("take_snapshot", { query: "Agree" })).text).toContain("Long terms");
});

test("a snapshot shows drawn states, and what is out of sight", async () => {
  const swatch = (color, more = "") =>
    `<i style="display: inline-block; padding: 9px; cursor: pointer; background: ${color}; ${more}"></i>`;
  const { act } = await kit.open(`<div style="cursor: pointer"><span class="switch on"></span>Alerts</div>
    <button data-state="checked">Gift</button><p>${swatch("red")}${swatch("teal", "outline: solid")}${swatch("blue")}</p>
    <div style="overflow: hidden; height: 30px"><button>Near</button><p style="margin-top: 99px"><button>Far</button></div>
    <div style="position: fixed; left: 100%"><button>Drawer</button></div>`);
  const text = (await act("take_snapshot")).text.replace(/ \[ref=\w+\]/g, "");
  for (const line of [
    '"Alerts" on',
    '"Gift" checked',
    '"teal" highlighted',
    '"red"\n',
    '"Near"\n',
    '"Far" clipped',
    '"Drawer" offscreen',
  ])
    expect(text).toContain(line);
});

test("elements are found by the start of a name, beside a text, and again once replaced", async () => {
  const row = (name) => `<tr><td>${name}<td><span>Open</span> <button>Pay</button>`;
  const { act, read } = await kit.open(`<table>${row("Tea")}${row("Rice")}</table>
    <button onclick="state.saved = true">Save and close</button>
    <p id="box"><button onmouseover="box.innerHTML = '<b><button onclick=state.sent=true>Send</button></b>'">Send</button></p>`);
  expect((await act("click", { ref: 'button "Pay"' })).text).toMatch(/near "Tea.*\n.*near "Rice/);
  const { text } = await act("take_snapshot", { query: "Pay", near: "Rice" });
  expect([text.includes("Rice"), text.includes("Tea")]).toEqual([true, false]);
  await act("click", { ref: 'button "Save"' });
  await act("click", { ref: 'button "Send"' });
  expect(await read()).toEqual({ saved: true, sent: true });
});

test("read_page keeps a list's titles and a card's total, and gives icons by their words", async () => {
  const issue = (
    n,
  ) => `<div><div class="header"><img src="/bug.png" alt="Bug" width="16" height="16"><a href="/${n}">Title ${n}</a></div>
    <p>${"It goes wrong when the form is sent, and nobody knows why. ".repeat(3)}</p></div>`;
  const { act } = await kit.open(
    `<main><div class="widget"><b>4,210</b></div><div>${[1, 2, 3].map(issue).join("")}</div></main>`,
  );
  const { text } = await act("read_page");
  for (const part of ["4,210", "Title 1", "Title 3", "Bug"]) expect(text).toContain(part);
  expect(text).not.toContain("bug.png");
});
