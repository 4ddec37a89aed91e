import { beforeEach, expect, test } from "vitest";
import { sharedBrowser } from "../support";
import { deleteViews, openViews } from "../support/views";

const kit = sharedBrowser();
beforeEach(() => deleteViews(kit.hub.page));

const AMOUNT = { field: "v", type: "quantitative" };
const MONTHS = ["2026-01-01", "2026-02-01", "2026-03-01"];
const show = (...elements) => kit.hub.call("show", { scene_id: "pictures", elements });

/** Bars of 1, 2 and 3 by month. */
const byMonth = (dates, x = {}, more = {}) => ({
  data: { values: dates.map((d, index) => ({ d, v: index + 1 })) },
  mark: "bar",
  encoding: { x: { field: "d", type: "ordinal", timeUnit: "yearmonth", title: "d", ...x }, y: AMOUNT },
  ...more,
});
const QUARTER = ["Jan 2026", "Feb 2026", "Mar 2026"];
const DATED = [
  byMonth(MONTHS),
  byMonth(["2026-01", "Feb 2026", "March 1, 2026"]),
  byMonth(MONTHS.map((day) => `${day}T00:00:00.000Z`)),
  byMonth(MONTHS.map((day) => `${day}T00:00:00+09:00`)),
  byMonth(MONTHS.map((day) => `${day} 00:30`)),
  byMonth(MONTHS.map(Date.parse)),
  byMonth(MONTHS.map((day) => Date.parse(day) / 1000)),
  byMonth([20260101, 20260201, 20260301]),
  byMonth(["31/01/2026", "01/02/2026", "01/03/2026"]),
  byMonth(["2026-01-01", "Feb 1 2026", "2026-03-01T00:00"], { timeUnit: "utcyearmonth" }),
  byMonth(MONTHS, { timeUnit: undefined, type: "temporal", scale: { type: "utc" }, format: "%b %Y" }),
  byMonth([], {}, { data: { values: "d,v\n2026-01-01,1\n2026-02-01,2\n2026-03-01,3", format: { type: "csv" } } }),
  byMonth(
    MONTHS,
    { field: "m" },
    { transform: [{ calculate: "datetime(year(datum.d), month(datum.d), 1)", as: "m" }] },
  ),
  byMonth(
    [...MONTHS, "2026-04-01"],
    {},
    { transform: [{ filter: { field: "d", timeUnit: "yearmonthdate", range: [MONTHS[0], MONTHS[2]] } }] },
  ),
];

test.for([
  ["America/Los_Angeles", "Dec 2025"],
  ["Pacific/Auckland", "Jan 2026"],
])("in %s, a chart's dates are those that were written", async ([timezoneId, newYear]) => {
  const panel = await openViews(kit.browser);
  const cases = [
    ...DATED.map((spec) => [spec, QUARTER]),
    [byMonth([2024, 2025, 2026]), ["Jan 2024", "Jan 2025", "Jan 2026"]],
    // A moment is shown on the person's clock.
    [byMonth(["2026-01-01T03:00:00Z"]), [newYear]],
  ];
  await show({ kind: "chart", id: "c", spec: byMonth(["soon"]) });
  await panel.sees("“soon” is not a date");
  const frame = await (await panel.page.locator("iframe").elementHandle()).contentFrame();
  const session = await kit.browser.context
    .newCDPSession(frame)
    .catch(() => kit.browser.context.newCDPSession(panel.page));
  await session.send("Emulation.setTimezoneOverride", { timezoneId });
  for (const [index, [spec, months]] of cases.entries()) {
    await kit.hub.call("update_view", {
      scene_id: "pictures",
      patches: [{ id: "c", spec: { ...spec, title: `Case ${index}.` } }],
    });
    await frame.getByText(`Case ${index}.`).waitFor();
    const bars = await frame
      .locator(".mark-rect path")
      .evaluateAll((all) => all.map((bar) => bar.ariaLabel.split(";")[0]));
    expect(bars, JSON.stringify(spec)).toEqual(months.map((month) => `d: ${month}`));
  }
  await kit.hub.call("update_view", {
    scene_id: "pictures",
    patches: [{ id: "c", spec: byMonth([...MONTHS, "n/a"]) }],
  });
  await frame.getByText("such as “n/a”, are left out").waitFor();
});

/** The words of a picture, and those of them that are outside it, sideways or under 10 px. */
function lettering(svg) {
  const frame = svg.getBoundingClientRect();
  const texts = [...svg.querySelectorAll("text")].filter(
    (text) => text.textContent && !text.closest(".role-axis-title"),
  );
  const faulty = texts.filter((text) => {
    const { left, right } = text.getBoundingClientRect();
    const size = Number.parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a;
    return left < frame.left - 1 || right > Math.min(frame.right, innerWidth) + 1 || size < 9.9;
  });
  const wordsOf = (text) => [...text.childNodes].map(({ textContent }) => textContent).join(" ");
  return { all: texts.map(wordsOf), faulty: faulty.map(wordsOf) };
}

test("at 320 px, titles, legends, labels, diagrams, metrics and columns can be read", async () => {
  const panel = await openViews(kit.browser);
  const title = "Quarterly revenue by region, before returns and after discounts";
  const series = ["Asia", "Europe and Africa", "Latin America", "North America with all its territories and islands"];
  const values = ["Mon", "Tue", "Wed"].flatMap((day) => series.map((s) => ({ day, s, v: 3 })));
  const chart = (label, encoding) => ({
    kind: "chart",
    id: label,
    label,
    spec: { title, data: { values }, mark: "bar", encoding },
  });
  const steps = ["Receive order", "Check the stock", "Take payment", "Pack the goods", "Ship it"];
  const metrics = ["$12,345,678.90", "1 234 567 890 €", 1234567890123].map((value, id) => ({
    kind: "metric",
    id: `m${id}`,
    label: "Sum",
    value,
  }));
  await show(
    { kind: "group", id: "metrics", layout: "grid", children: metrics },
    { kind: "table", id: "t", rows: [{ note: title.repeat(3), price: "$1,299.00", change: "-5%" }] },
    chart("Upright", { x: { field: "day" }, y: AMOUNT, color: { field: "s", legend: { orient: "right" } } }),
    chart("Level", { y: { field: "s" }, x: AMOUNT, color: { field: "s" } }),
    {
      kind: "diagram",
      id: "a",
      label: "Flow",
      content: `flowchart LR\n${steps.map((step, id) => `n${id}[${step}]`).join(" --> ")}`,
    },
    {
      kind: "diagram",
      id: "b",
      label: "Graph",
      language: "dot",
      content: `digraph { rankdir=LR; "${steps.join('" -> "')}" }`,
    },
  );
  for (const label of ["Upright", "Level", "Flow", "Graph"]) {
    const picture = panel.frame(label).locator("#stage svg");
    await panel.page.getByTitle(label).scrollIntoViewIfNeeded();
    await expect.poll(async () => (await picture.evaluate(lettering)).faulty, { message: label }).toEqual([]);
  }
  // The PNG is a picture of this file.
  const file = await kit.browser.context.newPage();
  await file.setContent(String((await panel.download("Export Upright as SVG")).bytes));
  expect(await file.locator("svg").evaluate(lettering)).toEqual({
    all: expect.arrayContaining([title, "Mon", ...series]),
    faulty: [],
  });

  const heights = await panel.page.locator("dd").evaluateAll((all) => all.map(({ clientHeight }) => clientHeight < 35));
  expect(heights).toEqual([true, true, true]);
  expect(
    await panel.page.getByRole("table").evaluate((table) => table.clientWidth <= table.parentElement.clientWidth),
  ).toBe(true);
  expect((await panel.body.boundingBox()).y).toBeLessThan(130);
});
