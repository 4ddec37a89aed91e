import fc from "fast-check";
import { expect, test } from "vitest";
import { layOut } from "../../../lib/screens/documents/layout";
import { toDefusedCsv, toWorkbook } from "../../../lib/screens/sheets/export";
import { readPastedCells, readSheet } from "../../../lib/screens/sheets/read";
import { readWorkbook } from "../../../lib/screens/sheets/workbook";
import { HEADED_CSV, toCsv } from "../../../lib/shared/sheets/csv";
import { workbookOf } from "../support/documents";

const read = (content, choices = {}) => readSheet(new Blob([content]), "a.csv", choices);
const cellsOf = (bytes) => readWorkbook(bytes, "a.xlsx").map(({ rows }) => rows.map(({ cells }) => cells));

test.each([
  ["commas", 'Code,Price\r\n007,"1,5"\r\n008,"2,5"\r\n', [2, 3]],
  ["semicolons, a title and empty rows", "Prices, March;\n;\nCode;Price;\n007;1,5;\n\n;;\n008;2,5;\n", [4, 7]],
  ["bars, and a title above a gap", "Prices\n\nCode|Price\n007|1,5\n008|2,5", [4, 5]],
  ["UTF-16 with tabs", Buffer.from("\ufeffCode\tPrice\r\n007\t1,5\r\n008\t2,5", "utf16le"), [2, 3]],
  ["a named separator and guarded zeros", 'sep=;\nCode;Price\n="007";1,5\n="008";2,5', [2, 3]],
  ["spaces after commas, in a code fence", '```csv\nCode, Price\n007, "1,5"\n008, "2,5"\n```\n', [2, 3]],
])("a CSV with %s gives the same table", async (_, content, rowNumbers) => {
  const rows = [
    ["007", "1,5"],
    ["008", "2,5"],
  ];
  expect(await read(content)).toEqual({ columns: ["Code", "Price"], rows, rowNumbers });
});

test.each([
  ["encoding", Buffer.from("Name\nZoë", "latin1"), "windows-1252", [["Zoë"]]],
  ["separator", "Last, first;Town\nLee, Ann;Oslo", ";", [["Lee, Ann", "Oslo"]]],
  [
    "headingRow",
    "Ann,12\nBo,13",
    "0",
    [
      ["Ann", "12"],
      ["Bo", "13"],
    ],
  ],
  ["headingRow", "By,Ann\nName,Age,Town\nBo,13,Oslo", "2", [["Bo", "13", "Oslo"]]],
  ["headingRow", "Guests\n\nName\nBo", "3", [["Bo"]]],
  ["oddRows", "Name,Paid\n,(EUR)\nBo,13\nTotal,13", "skip", [["Bo", "13"]]],
])("an open %s is asked about, and the answer is followed", async (about, content, value, rows) => {
  const { question } = await read(content);
  expect(question).toMatchObject({ about, options: expect.arrayContaining([expect.objectContaining({ value })]) });
  expect((await read(content, { [about]: value })).rows).toEqual(rows);
});

test("pasted cells keep their quotes and line breaks, and every column gets a name of its own", async () => {
  expect((await readPastedCells('Item\tNote\n"Big" box\ta, b')).rows).toEqual([['"Big" box', "a, b"]]);
  expect(await readPastedCells('A\tA\t\n"x\ny"\t\tz', { headingRow: "1" })).toMatchObject({
    columns: ["A", "A (B)", "Column C"],
    rows: [["x\ny", "", "z"]],
  });
});

test.each([
  ['a,b\n1,2\n3,"open\n5,6', "Row 3 of a.csv has a quote"],
  [`a,b\n${"1,2\n".repeat(50_001)}`, "more than 50,000 rows"],
  [",,\n", "a.csv is empty"],
  ["<table><tr><td>1", "holds a web page"],
  [new Uint8Array(50 * 2 ** 20 + 1), "The limit for a file is 50.0 MB"],
])("the bad CSV %# is refused", (content, reason) => expect(read(content)).rejects.toThrow(reason));

test("a table that Tabwire wrote is read back as it was, with no question", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1,;|"\t\n =é') });
  const rowsOf = fc.array(
    fc.tuple(cell, cell).filter((cells) => cells.every((one) => one.trim())),
    { minLength: 1 },
  );
  const holds = fc.asyncProperty(rowsOf, async (rows) => {
    const blob = new Blob([toCsv(["2023", "2024"], rows)], { type: HEADED_CSV });
    expect(await readSheet(blob, "a.csv")).toMatchObject({ columns: ["2023", "2024"], rows });
  });
  return fc.assert(holds, { seed: 1 });
});

test.each([
  [123, "00000", "00123"],
  [21234, "00000\\-0000", "00002-1234"],
  [5551234567, "[&lt;=9999999]###-####;(###) ###-####", "(555) 123-4567"],
  [45366, 14, "2024-03-15"],
  [45366.5, "dd/mm/yyyy hh:mm", "2024-03-15T12:00"],
  [45366, "[$-407]d. mmmm yyyy;@", "2024-03-15"],
  [0.75, 20, "18:00"],
  [1.5, "[h]:mm", "36:00:00"],
  [0.075, "0.0%", "7.5%"],
  [-1234.5, '#,##0.00 "days";[Red](#,##0.00)', "-1234.50"],
  [0.1 + 0.2, "General", "0.3"],
  [4006381333931, 0, "4006381333931"],
])("a workbook's %s in the format %s is %s", (value, format, shown) => {
  expect(cellsOf(workbookOf({ A: [[[value, 1]]] }, { formats: [format] }))).toEqual([[[shown]]]);
});

test("a workbook's gaps, rich text, formulas and calendar are followed, and hidden and empty sheets are left out", () => {
  const row = '<row r="7"><c r="B7" t="s"><v>0</v></c><c r="D7" s="1"><f>TODAY()</f><v>0</v></c></row>';
  const strings = "<sst><si><r><t>R&amp;</t></r><r><t>D_x000D_</t></r><rPh><t>aid</t></rPh></si></sst>";
  const options = { formats: [14], settings: 'date1904="1"', parts: { "xl/sharedStrings.xml": strings } };
  expect(readWorkbook(workbookOf({ Hidden: [["x"]], Empty: [], Plan: [row] }, options), "a.xlsx")).toEqual([
    { name: "Plan", rows: [{ number: 7, cells: ["", "R&D\n", "", "1904-01-01"] }] },
  ]);
});

test("a workbook that is cut off, or would outgrow the limits, is refused", () => {
  const whole = workbookOf({ A: [["x"]] });
  expect(() => cellsOf(whole.subarray(0, 400))).toThrow("a.xlsx is damaged");
  const sizeAt = whole.lastIndexOf("PK\x01\x02") + 24;
  whole.writeUInt32LE(2 ** 31, sizeAt);
  expect(() => cellsOf(whole)).toThrow("a.xlsx unpacks to more than 200.0 MB");
  whole.writeUInt32LE(30, sizeAt);
  expect(() => cellsOf(whole)).toThrow("a.xlsx is damaged");
  const far = Array(400).fill('<row><c r="XFD1"><v>1</v></c></row>');
  expect(() => cellsOf(workbookOf({ A: far }))).toThrow("too many cells");
});

test("an export changes only what a spreadsheet would run, and a workbook nothing", async () => {
  const kept = ["a; -b", "a;-b", "-5%", "+5%", "-$1,200.50", "-1 234,5 €", "-", "To do:\n- tea (green)", "a@b.example"];
  for (const cell of kept) expect(toDefusedCsv([cell], [])).toBe(`\ufeff"${cell}"\r\n`);
  const run = ["-A1", "+1-555", "-5%+A1", "\t=1", "a;-SUM(A1)", "a\n@SUM(A1)", "a;+cmd|x!A0"];
  for (const cell of run) expect(toDefusedCsv([cell], [])).toMatch(/'\s*[-+=@]/);
  const cells = ["00123", "=1+1", " <b>& ", "12345678901234567890"];
  const workbook = await toWorkbook(["a", "b", "c", "d"], [cells]);
  expect(cellsOf(new Uint8Array(await workbook.arrayBuffer()))[0][1]).toEqual(cells);
});

test("a PDF's columns of prose are read in turn, and a table's rows across, in whatever order they are drawn", () => {
  const column = (x, lines) => lines.map((text, row) => ({ text, x, y: row * 12, width: text.length * 5, size: 10 }));
  const left = ["The left column begins here", "and goes on to its own end."];
  const right = ["The right column comes next", "and it ends the whole page."];
  expect(layOut([...column(0, left), ...column(200, right)])).toBe(`${left.join("\n")}\n\n${right.join("\n")}`);
  const table = [...column(0, ["Tea", "Mug"]), ...column(50, ["2"]), ...column(100, ["8.00", "9.50"])];
  expect(layOut(table)).toBe("Tea       2         8.00\nMug                 9.50");
});

test("encodings that read alike are offered once, and each can still be named", async () => {
  const content = Buffer.from("Name\nMüller", "latin1");
  const { options } = (await read(content)).question;
  expect(options.filter(({ sample }) => sample === "Müller")).toHaveLength(1);
  for (const encoding of ["windows-1252", "windows-1254"])
    expect((await read(content, { encoding })).rows).toEqual([["Müller"]]);
});
