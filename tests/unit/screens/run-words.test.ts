import { expect, test } from "vitest";
import { changedLines } from "../../../lib/screens/runs/difference";
import { cronOf, scheduleInWords } from "../../../lib/screens/runs/timing";
import { summaryOf } from "../../../lib/shared/runs/report";
import { toCsv } from "../../../lib/shared/sheets/csv";

test.each([
  [cronOf({ every: "hour", time: "", weekday: 1 }), /^Every hour$/],
  [cronOf({ every: "day", time: "09:05", weekday: 1 }), /^Every day at 0?9.05/],
  [cronOf({ every: "weekday", time: "10:00", weekday: 1 }), /^Every weekday at 10.00/],
  [cronOf({ every: "week", time: "10:00", weekday: 0 }), /^Every Sunday at/],
  ["0 10 * * 7", /^Every Sunday at/],
  ["15 * * * *", /^Every hour, at 15 minutes past$/],
  ["* * * * *", /^Every minute$/],
  ["*/5 * * * *", /^Every 5 minutes$/],
  // Neither of these is as regular as it looks.
  ["*/45 * * * *", /^On .+; .+; .+; and so on/],
  ["0 * * * 1", /^On .+; .+; .+; and so on/],
])("the pattern %s is put in words", (cron, words) => {
  expect(scheduleInWords(cron)).toMatch(words);
});

test("a difference has only the lines that went or came", () => {
  expect(changedLines("a\r\nb\r\nc\r\n", "a\nc\nd")).toEqual([
    { isAdded: false, text: "b" },
    { isAdded: true, text: "d" },
  ]);
});

test("a table's difference names the cells that changed, and gives a new row whole", () => {
  const table = (...rows) => toCsv(["No", "No URL", "Item", "Note"], rows);
  const before = table(["1", "/1", "Lamp", "a\nb"], ["2", "/2", "Desk", "late"]);
  const latest = table(["1", "/1", "Lamp", "a\nb"], ["2", "/2", "Desk", ""], ["3", "/3", "Door, red", ""]);
  expect(changedLines(before, latest)).toEqual([
    { isAdded: false, text: "No: 2\nNote: late" },
    { isAdded: true, text: "No: 2\nNote: (empty)" },
    { isAdded: true, text: "No: 3\nItem: Door, red" },
  ]);
});

test("a site's message without a full stop doesn't run into the next sentence", () => {
  const run = { total: 2, counts: { done: 0, waiting: 1, pending: 0 } };
  expect(summaryOf(run, [{ row: 1, status: "refused", message: "Bad code" }])).toBe(
    "0 done. Row 1 was refused: Bad code. 1 row to go.",
  );
});
