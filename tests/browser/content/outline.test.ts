import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bundle, sharedBrowser } from "../support";

const kit = sharedBrowser();

const bare = (text) => text.replace(/\[ref=[a-z]{4}\d+]/g, "@").split("\n");
const trimmed = (text) => bare(text).map((line) => line.trim());

/** Runs the built reader and the listeners script in a page, in the order that the worker does. */
async function read(body, script = "", site = kit.site()) {
  site.put("/app.js", script);
  const url = site.put("/", `${body}<script src="/app.js"></script>`);
  const page = await kit.browser.open(url);
  const cdp = await kit.browser.context.newCDPSession(page);
  const expression = readFileSync(".output/chrome-mv3/listeners.js", "utf8");
  const tabId = await kit.hub.page.evaluate(async (url) => {
    const { id } = (await chrome.tabs.query({})).find((tab) => tab.url === url);
    await chrome.scripting.executeScript({ target: { tabId: id }, files: ["reader.js"] });
    return id;
  }, url);
  async function ask(method, ...args) {
    await cdp.send("Runtime.evaluate", { expression, includeCommandLineAPI: true });
    return kit.hub.page.evaluate(
      async ([tabId, ...args]) => {
        const func = (name, given) => globalThis.tabwireReader[name](...given);
        return (await chrome.scripting.executeScript({ target: { tabId }, func, args }))[0].result;
      },
      [tabId, method, args],
    );
  }
  return { page, ask, lines: async (part = {}) => trimmed((await ask("outline", part)).text) };
}

test("jQuery UI's widgets and delegated selectors get references, even where the page has replaced globals", async () => {
  const libraries = ["jquery/dist/jquery.js", "jquery-ui-dist/jquery-ui.js"];
  const { lines } = await read(
    `<style>.ui-slider-handle { display: block; width: 9px; height: 9px }</style>
    <p>Read <span class="word">this</span> first</p><div id="slider"></div><ul id="order"><li>Ann<li>Bob</ul>
    <div id="card">Card</div><div id="bin">Bin</div>`,
    `${libraries.map((file) => readFileSync(`node_modules/${file}`, "utf8")).join(";")};
    $("#slider").slider(); $("#order").sortable(); $("#card").draggable(); $("#bin").droppable();
    $(document).on("click", ".word", () => {});
    window.FocusEvent = window.Map = window.performance = window.parent = null;`,
  );
  expect(await lines()).toEqual([
    '"Read"',
    'clickable "this" @',
    '"first"',
    'clickable "ui slider handle" @',
    'droppable "order ui sortable" @',
    'draggable "Ann" @',
    'draggable "Bob" @',
    expect.stringMatching(/^draggable "Card" @ size=\S+ at=\S+$/),
    'droppable "Bin" @',
  ]);
});

test("React's handlers count, and neither its root nor a large container becomes a reference", async () => {
  const { page, lines } = await read(
    '<div id="root"></div>',
    bundle(`import { createRoot } from "react-dom/client";
      const nothing = () => {};
      createRoot(root).render(<div onClick={nothing}><h1>Post</h1><div onClick={nothing}>Express</div>
        <span onMouseEnter={nothing}>Why?</span>{Array.from({ length: 12 }, (_, n) => <p key={n}>Text</p>)}</div>);`),
  );
  await page.getByText("Express").waitFor();
  expect(await lines()).toEqual([
    'heading "Post" level=1',
    'clickable "Express" @',
    'hoverable "Why?" @',
    ...Array(12).fill('"Text"'),
  ]);
});

test("neighbours stay apart, and what has no text is named from what there is", async () => {
  const { lines } = await read(
    `<style>i { display: inline-block; width: 16px; height: 16px }</style>
    <div style="cursor: pointer"><span class="reply">Reply</span> <span class="forward">Forward</span></div>
    <div class="on">Mail <i class="on fa fa-star" aria-hidden="true"></i><i class="on" title="Pin"></i>
      <i class="on" style="background: url(/img/bin.png)" id="a123"></i></div>
    <p class="on"><i style="background-color: teal"></i><i style="background-color: red" class="selected"></i></p>
    <svg width="90" height="60"><circle class="on" cx="20" cy="20" r="10" fill="blue"/></svg>`.replaceAll(
      /class="on ?/g,
      'data-on class="',
    ),
    'for (const one of document.querySelectorAll("[data-on]")) one.addEventListener("click", () => {})',
  );
  expect(await lines()).toEqual([
    'clickable "Reply" @',
    'clickable "Forward" @',
    'clickable "Mail" @',
    'clickable "star" @',
    'clickable "Pin" @',
    'clickable "bin" @',
    'clickable "teal" @',
    'clickable "red" @ selected',
    expect.stringMatching(/^clickable "blue circle" @ size=20x20 at=28,\d+$/),
  ]);
});

test("drawings and swatches are told, and what says nothing is left out", async () => {
  const { ask, lines } = await read(
    `<body style="margin: 0"><svg width="90" height="60"><polygon points="0,0 20,0 10,20" fill="red" id="(-1,2)"/></svg>
    <p style="height: 9px; background-color: olive"></p><p style="height: 9px; background-color: #f00"></p>
    <p role="alert"></p><p>Next</p><a href="#">Next</a>
    <p onclick="" style="height: 9px; background: url(/like-hover.png)"></p>
    <div onclick=""><div role="dialog" aria-label="Hi"><table><tr><td tabindex="-1">a<td>long</table></div></div>`,
  );
  expect(await lines()).toEqual([
    'shape "red triangle (-1,2)" @ size=20x20 at=10,10',
    'shape "olive" @',
    'shape "rgb(255, 0, 0)" @',
    '"Next"',
    'link "Next" @',
    'clickable "like" @',
    'dialog "Hi"',
    "table",
    'clickable "a" @',
    '"long"',
  ]);
  expect(await ask("find", "Next")).toEqual(await ask("find", 'link "Next"'));
  expect(await ask("find", 'draggable "like"')).toEqual(await ask("find", "like"));
});

test("styled checkboxes, search boxes, odd forms, scrolling and frames are told as they are", async () => {
  const site = kit.site();
  site.put("/set", '<frameset cols="*"><frame src="/left"></frameset>');
  site.put("/left", "<button>In a frameset</button>");
  const foreign = kit.site().put("/", "Theirs");
  const { ask, lines } = await read(
    `<label><input type="checkbox" hidden checked>Gift wrap</label>
    <input type="search" autocomplete="new-password" value="tea">
    <form aria-label="Edit">${"labels matches localName firstChild nextSibling nodeType getAttribute parentNode"
      .split(" ")
      .map((name) => `<input type="hidden" name="${name}">`)
      .join("")}<button>Save</button></form>
    <div style="height: 20px; overflow: auto"><p>One<p>Two</div><div style="height: 0; overflow: hidden"><p>Folded</div>
    <tabwire-marks>Mark</tabwire-marks><iframe src="/set"></iframe>
    <iframe title="Pay" src="${foreign}" width="200" height="3000"></iframe><iframe src="${foreign}" width="0"></iframe>`,
    "",
    site,
  );
  expect(await lines()).toEqual([
    "(The page scrolls: more below)",
    'checkbox "Gift wrap" @ checked',
    'searchbox @ value="tea"',
    'form "Edit"',
    'button "Save" @',
    "scrollable @ (more below)",
    '"One"',
    '"Two"',
    "frame @ /set",
    "frame @ /left",
    'button "In a frameset" @',
    'frame "Pay" @',
  ]);
  expect(await ask("foreignFrames")).toEqual([{ ref: expect.any(String), path: "/1", width: 200, height: 3000 }]);
  expect(await lines({ query: "nowhere" })).toEqual(['frame "Pay" @']);
  const { ref } = await ask("find", 'form "Edit"');
  expect(await lines({ ref })).toEqual(['form "Edit"', 'button "Save" @']);
  expect((await kit.hub.call("read_page")).text).toMatch(/Save[\s\S]*In a frameset/);
});

const INVOICES = `<h1>Invoices</h1><table>${["1", "10", "2"]
  .map((n) => `<tr><td>INV-${n}<td>Due<td><button onclick="this.textContent = 'Undo'">Approve</button>`)
  .join("")}<tr><td>INV-3<td>Paid</table>`;

test("a query keeps whole rows, and a description finds one element or says why not", async () => {
  const { ask, lines } = await read(INVOICES);
  expect(await lines({ query: "inv-2" })).toEqual([
    'heading "Invoices" level=1',
    '"INV-2 | Due"',
    'button "Approve" @',
  ]);
  const refs = (await ask("outline", {})).text.match(/(?<=ref=)\w+/g);
  expect(await ask("find", 'button "Approve"', "INV-1")).toEqual({ ref: refs[0] });
  expect(await ask("find", "button", "INV-10")).toEqual({ ref: refs[1] });
  expect((await ask("find", 'button "Approve"', "Due")).matches).toHaveLength(3);
  expect(bare((await ask("find", 'button "Approve"')).matches[2])).toEqual(['button "Approve" @ near "INV-2 | Due"']);
  expect(await ask("find", 'button "Approve"', "INV-3")).toHaveProperty("similar");
  expect((await ask("find", 'button "approve"')).similar[0]).toContain('button "Approve"');
  expect(await ask("owns", (await ask("find", '"Paid"')).ref)).toBe(true);
  expect([await ask("hasText", "PAID"), await ask("hasText", "ref=")]).toEqual([true, false]);
});

test("changes are the new and changed lines, and only an element that was acted on keeps its reference", async () => {
  const { page, ask } = await read(INVOICES);
  const refs = (await ask("outline", {})).text.match(/(?<=ref=)\w+/g);
  await ask("remember");
  expect(await ask("changes")).toBe("");

  await ask("outline", { ref: refs[0] });
  await page.evaluate(`for (const button of [...document.querySelectorAll("button")].slice(0, 2)) button.click();
    document.querySelector("h1").remove()`);
  const changed = await ask("changes");
  expect(trimmed(changed)).toEqual(['button "Undo" @', 'button "Undo" @', '(Gone: heading "Invoices")']);
  expect(changed).toContain(`[ref=${refs[0]}]`);
  expect(await ask("outline", { ref: refs[1] })).toBeNull();

  await ask("remember");
  await page.evaluate('document.querySelector("tr").before(document.querySelectorAll("tr")[1])');
  expect(trimmed(await ask("changes"))).toEqual([
    '"INV-10 | Due"',
    'button "Undo" @',
    '"INV-1 | Due"',
    'button "Undo" @',
  ]);

  await ask("remember");
  await page.evaluate('document.body.insertAdjacentHTML("beforeend", "<p>A new paragraph</p>".repeat(500))');
  const many = await ask("changes");
  expect(many.length).toBeLessThanOrEqual(2000);
  expect(many.match(/A new paragraph/g).length + Number(/\((\d+) more/.exec(many)[1])).toBe(500);
});

test("read_page numbers a list from its start", async () => {
  await kit.visit('<ol start="9"><li>Nine<ol><li>Inner</ol><li>Ten</ol>');
  expect((await kit.hub.call("read_page")).text).toMatch(/9\. {2}Nine\n+ {4}1\. {2}Inner\n+10\. {2}Ten/);
});

test("a snapshot hides a secret by its label, its value or its row of boxes, and nothing else", async () => {
  const field = (label, value, more = "") => `<p><label>${label} <input value="${value}" ${more}></label>`;
  const boxes = '<span><input aria-label="Box" maxlength="1" value="7"></span>'.repeat(4);
  const { lines } = await read(
    `<div><div>${boxes}</div></div>${field("Security code", "246")}
    <textarea aria-label="Note">Use 4242 4242 4242 4242</textarea>
    ${field("Secretary", "Ann")}${field("Code", "A1")}${field("Middle initial", "Q", 'maxlength="1"')}`,
  );
  expect((await lines()).filter((line) => line.startsWith("textbox"))).toEqual([
    ...Array(4).fill('textbox "Box" @ filled'),
    'textbox "Security code" @ filled',
    'textbox "Note" @ filled',
    'textbox "Secretary" @ value="Ann"',
    'textbox "Code" @ value="A1"',
    'textbox "Middle initial" @ value="Q"',
  ]);
});
