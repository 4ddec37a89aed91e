import { expect, test } from "vitest";
import { workingBrowser } from "../support/working";

const kit = workingBrowser();
const range = (count, from = 0) => Array.from({ length: count }, (_, index) => from + index);
const rowsOf = (numbers) => numbers.map((n) => `<tr><td>${n}<td>Item`).join("");
const table = (numbers) => `<table><thead><tr><th>No<th>Name<tbody id="rows">${rowsOf(numbers)}</table>`;
const SCRIPT = `const range = ${range}, rowsOf = ${rowsOf};`;

/** What a result says, with the lines of its file. */
async function read(page, args) {
  const result = await page.act("read_table", args);
  expect(result.isError, result.text).toBeFalsy();
  const { uri } = result.content.find(({ type }) => type === "resource_link");
  const [{ text, blob }] = (await kit.browser.rpc("resources/read", { uri })).contents;
  const lines = (text ?? Buffer.from(blob, "base64").toString()).trim().split("\r\n").slice(1);
  return {
    ...result.structuredContent,
    text: result.text,
    lines,
    numbers: lines.map((line) => Number.parseInt(line, 10)),
  };
}

test("a table's cells arrive as they are shown, and its totals aren't data", async () => {
  const page = await kit.open(`<nav><table>${rowsOf(range(30))}</table></nav>
    <table><caption>Orders / May</caption>
      <thead><tr><th rowspan="2"><input type="checkbox"><th rowspan="2">Code ▲<th hidden>Id<th colspan="2">Q1<th rowspan="2">Note
        <tr><th>Net<th>Paid</thead>
      <tr><td><input type="checkbox"><td rowspan="2"><a href="/o/1">00123</a><td hidden>7<td>-1,250.00<td><input type="checkbox" checked><td><input value="=A1">
      <tr><td><input type="checkbox"><td>5<span style="display:none">0</span><td><img alt="No"><td>a<br>b <input type="password" value="hush">
      <tr><td colspan="5">Europe
      ${"<tr><td><td>Total Energies<td>1<td><select><option>Yes<option selected>Later</select><td>".repeat(2)}
      <tr><td><td>Subtotal<td>9<td><td>
      <tfoot><tr><td><td>All<td>99<td><td></table>
    <h2>Staff</h2><div>${["Ada", "Bo"].map((name) => `<div class="card"><h3><a href="/${name}">${name}</a></h3><p><b>Room:</b> 01</p><span class="card__role">Clerk</span></div>`).join("")}</div>`);
  const { origin } = page.site;
  const orders = await read(page);
  expect(orders).toMatchObject({ file: "Orders _ May.csv", rowCount: 4, complete: true });
  expect(orders.columns).toEqual(["Code", "Code URL", "Q1 Net", "Q1 Paid", "Note"]);
  expect(orders.lines).toEqual([
    `00123,${origin}/o/1,"-1,250.00",true,=A1`,
    `00123,${origin}/o/1,5,No,"a\nb"`,
    "Total Energies,,1,Later,",
    "Total Energies,,1,Later,",
  ]);
  expect(orders.text).toContain('"Europe", "Subtotal | 9", "All | 99"');
  expect((await read(page, { ref: 'heading "Staff"' })).rows[1]).toEqual({
    Title: "Bo",
    "Title URL": `${origin}/Bo`,
    Room: "01",
    Role: "Clerk",
  });
  expect(await read(page, { limit: 3, name: "few" })).toMatchObject({ file: "few.csv", rowCount: 3, complete: false });
  expect((await (await kit.open("<p>Nothing here")).act("read_table")).code).toBe("element_not_found");
});

test("pages are followed by Next or by number, in another site's frame too, and a part is never called the whole", async () => {
  const [site, other] = [kit.site(), kit.site()];
  const pager = (at) =>
    range(3, 1)
      .map((n) => (n === at ? `<span>${n}</span>` : `<a href="/n${n}">${n}</a>`))
      .join(" ");
  for (const n of range(3, 1)) {
    const rows = table(range(5, 5 * (n - 1)));
    const next = `<a href="/loop${(n % 3) + 1}">Next</a>`;
    site.put(`/n${n}`, `${rows}<p>${pager(n)}`);
    site.put(`/loop${n}`, next + rows + next);
  }
  site.put("/away", `${table([0])}<a href="${other.put("/2", table([1]))}">Next</a>`);
  site.put("/broken", `${table([0])}<a href="/missing">Next</a>`);
  const page = await kit.open(`<iframe src="${site.origin}/n1" width="500" height="400"></iframe>`);
  const part = await read(page);
  expect([part.rowCount, part.complete]).toEqual([5, false]);
  expect(part.text).toContain('next: link "2"');
  expect(await read(page, { next: 'link "2"' })).toMatchObject({ numbers: range(15), complete: true });
  expect(await read(page)).toMatchObject({ numbers: range(5, 10), complete: false });

  const from = async (path, more) => {
    await page.act("navigate_page", { url: site.origin + path });
    return read(page, { next: 'link "Next"', ...more });
  };
  expect(await from("/loop1")).toMatchObject({ numbers: range(15), complete: true });
  expect(await from("/loop1", { limit: 10 })).toMatchObject({ numbers: range(10), complete: false });
  expect(await from("/broken")).toMatchObject({ numbers: [0], complete: false });
  expect(await from("/away")).toMatchObject({ numbers: [0], complete: false });
  expect(other.requests()).toBe(0);
});

test("a slow Next, Load more and a list that grows are read to their ends, and a dead Next isn't the end", async () => {
  const slow = await kit.open(`${table(range(3))}<button id="next">Next</button><script>${SCRIPT} let at = 0;
    next.onclick = () => {
      next.disabled = true;
      rows.innerHTML = "<tr><td colspan=2>Loading…";
      setTimeout(() => { rows.innerHTML = rowsOf(range(3, (at += 3))); next.disabled = at === 6; }, 1200);
    }</script>`);
  expect(await read(slow, { next: "Next" })).toMatchObject({ numbers: range(9), complete: true });

  const more = await kit.open(`${table([1, 1])}<button id="more">Load 2 more</button><script>${SCRIPT}
    more.onclick = () => {
      rows.insertAdjacentHTML("beforeend", rowsOf(rows.children.length < 4 ? [1, 1] : [2]));
      if (rows.children.length > 4) more.remove();
      else more.textContent = "Load 1 more";
    }</script>`);
  expect((await read(more)).complete).toBe(false);
  expect(await read(more, { next: 'button "Load 2 more"' })).toMatchObject({
    numbers: [1, 1, 1, 1, 2],
    complete: true,
  });

  const growing = await kit.open(`${table(range(60))}<p id="end" style="margin-top: 900px">End</p><script>${SCRIPT}
    new IntersectionObserver(([{ isIntersecting }]) => {
      const more = () => rowsOf(range(180).slice(rows.children.length).slice(0, 60));
      if (isIntersecting) setTimeout(() => rows.insertAdjacentHTML("beforeend", more()), 300);
    }).observe(end)</script>`);
  expect(await read(growing, { next: "scroll" })).toMatchObject({ numbers: range(180), complete: true });

  const dead = await kit.open(`${table([0])}<button>Next</button>`);
  expect(await read(dead, { next: 'button "Next"' })).toMatchObject({ numbers: [0], complete: false });
});

test.each([true, false])("a virtual grid's rows come once each, equal ones too (indexed: %s)", async (isIndexed) => {
  const page = await kit.open(`<div role="grid" ${isIndexed ? 'aria-rowcount="301"' : ""}>
    <div role="row" ${isIndexed ? 'aria-rowindex="1"' : ""}><span role="columnheader">No</span></div>
    <div id="box" style="height: 300px; overflow: auto"><div id="rows" style="height: 6000px; position: relative"></div></div></div>
    <script>${SCRIPT}
      rows.innerHTML = '<div role="row" style="position: absolute; height: 20px"><span role="gridcell"></span></div>'.repeat(20);
      (box.onscroll = () => range(20, Math.min(280, Math.floor(box.scrollTop / 20))).forEach((n) => {
        const row = rows.children[n % 20];
        row.style.top = n * 20 + "px";
        row.firstChild.textContent = Math.floor(n / 30);
        if (${isIndexed}) row.ariaRowIndex = n + 2;
      }))();
      box.scrollTop = 2000;
    </script>`);
  expect(await read(page)).toMatchObject({ rowCount: 20, complete: false });
  const numbers = range(300).map((n) => Math.floor(n / 30));
  expect(await read(page, { next: "scroll" })).toMatchObject({ numbers, complete: true });
});

test("with next it is asked as a click is, as a step too, and a recipe gives its table", async () => {
  const site = kit.site();
  site.put("/2", table([1]));
  const page = await kit.open(`${table([0])}<a href="/2">Next</a>`, site);
  const step = { tool: "read_table", arguments: { next: 'link "Next"' } };
  await kit.permit();
  const reading = page.ask("read_table");
  await kit.answer("now");
  expect((await reading).structuredContent.rowCount).toBe(1);
  for (const [tool, args] of [
    [step.tool, step.arguments],
    ["run_steps", { steps: [step] }],
  ]) {
    const asking = page.ask(tool, args);
    await kit.answer("deny");
    expect((await asking).code).toBe("denied");
  }
  const stepped = await page.act("run_steps", { steps: [step] });
  expect(stepped.text).toContain("Read all 2 rows");
  expect(stepped.content.at(-1).type).toBe("resource_link");

  const steps = [{ tool: "open_page", arguments: { url: `${site.origin}/` } }, step];
  await kit.call("save_recipe", { name: "list", steps });
  const { structuredContent, content } = await kit.call("recipe_list", {});
  expect([structuredContent.rowCount, structuredContent.complete, content.at(-1).type]).toEqual([
    2,
    true,
    "resource_link",
  ]);
});

test("a pager that is laid out as a table is followed, by a recipe from its start, and a row's buttons aren't data", async () => {
  const site = kit.site();
  const buttons = `<td><input type="checkbox"><td><a href="/do">Edit</a><td><a href="/do">Delete</a>`;
  const turn = (to, sign) =>
    to in range(3) ? `<form action="/p${to}"><input type="submit" value="${sign}"></form>` : "";
  for (const at of range(3)) {
    const numbers = range(3).map((n) => `<option ${n === at ? "selected" : ""}>${n + 1}`);
    const bar = `<table><tr><td>${turn(at - 1, "&lt;")}<td><select>${numbers.join("")}</select><td>${turn(at + 1, "&gt;")}</table>`;
    const rows = range(3, 3 * at).map(
      (n) => `<tr>${buttons}<td>${n}<td>Edit<td><a href="/one/${n}">View</a><td>Actions`,
    );
    site.put(
      `/p${at}`,
      `${bar}<table><tr><th colspan="3">Options<th>No<th>Change<th><th>${rows.join("")}</table>${bar}`,
    );
  }
  const page = await kit.open(`<iframe src="${site.origin}/p0" width="700" height="400"></iframe>`);
  const part = await read(page);
  expect([part.complete, part.columns]).toEqual([false, ["No", "Change", "Column 3", "Column 3 URL"]]);
  expect(await read(page, { next: 'button ">"' })).toMatchObject({ numbers: range(9), complete: true });

  const steps = [
    { tool: "open_page", arguments: { url: `${site.origin}/p2` } },
    { tool: "read_table", arguments: { next: 'button ">"' } },
  ];
  await kit.call("save_recipe", { name: "from_last", description: "Reads it", steps });
  expect((await kit.call("recipe_from_last", {})).structuredContent).toMatchObject({ rowCount: 9, complete: true });
});
