import { afterEach, expect, test, vi } from "vitest";
import { faultOfSchedule, nextTime } from "../../../lib/shared/runs/schedule";
import { fitRow, matchColumns } from "../../../lib/shared/runs/values";

afterEach(() => vi.unstubAllEnvs());

const NUMBER = { type: "number" };
const DATE = { type: "string", format: "date" };
const fitCell = (schema, cell, conventions) =>
  fitRow({ type: "object", properties: { x: schema } }, { x: cell }, conventions);

test.each([
  [NUMBER, "1,50", 1.5],
  [NUMBER, "-1,250.00", -1250],
  [NUMBER, "1.234,5", 1234.5],
  [NUMBER, "1 234", 1234],
  [NUMBER, "0.125", 0.125],
  [NUMBER, " ", undefined],
  [{ type: "string" }, "00123", "00123"],
  [{ type: "boolean" }, "No", false],
  [{ type: "boolean", default: false }, "", undefined],
  [{ enum: ["France", "Germany"] }, "france ", "France"],
  [DATE, "25/12/2026", "2026-12-25"],
  [DATE, "12/25/2026", "2026-12-25"],
  [DATE, "4.4.2027", "2027-04-04"],
  [DATE, "April 3, 2027", "2027-04-03"],
  [DATE, "2027-04-03 00:00", "2027-04-03"],
])("%j takes %j as %j", (schema, cell, value) => {
  expect(fitCell(schema, cell)).toEqual({ arguments: { x: value } });
});

test.each([
  [NUMBER, "1,500", /could mean 1500 or 1.5/],
  [NUMBER, "5%", /not a number/],
  [NUMBER, "12,34,5", /not a number/],
  [NUMBER, "12345678901234567890", /too many digits/],
  [{ type: "integer" }, "2.5", /integer|whole/],
  [{ type: "boolean" }, "maybe", /neither/],
  [DATE, "03/04/2027", /could mean 2027-04-03 or 2027-03-04/],
  [DATE, "31/02/2027", /not a date/],
  [DATE, "03/04/27", /four digits/],
  [{ type: "boolean", default: true }, "", /is empty/],
  [{ ...NUMBER, writeOnly: true }, "hunter2", /^x: Its value is not a number/],
])("%j doesn't take %j", (schema, cell, problem) => {
  expect(fitCell(schema, cell).problem).toMatch(problem);
});

test("the person's answer settles what could mean two things", () => {
  expect([fitCell(NUMBER, "1,500").asks, fitCell(DATE, "03/04/2027").asks]).toEqual(["decimalMark", "dateOrder"]);
  expect(fitCell(NUMBER, "1,500", { decimalMark: "," }).arguments.x).toBe(1.5);
  expect(fitCell(DATE, "03/04/2027", { dateOrder: "month first" }).arguments.x).toBe("2027-03-04");
});

test("a column matches by name or title, unless two do", () => {
  const schema = { properties: { first_name: {}, mail: { title: "E-mail:" }, note: {} } };
  expect(matchColumns(schema, ["First name", "Email", "Note", "NOTE"])).toEqual({
    first_name: "First name",
    mail: "Email",
  });
});

test("a daily time comes once on the days when the clocks change", () => {
  vi.stubEnv("TZ", "Europe/Berlin");
  const timesFrom = (start) => {
    const first = nextTime("30 2 * * *", Date.parse(start));
    return [first, nextTime("30 2 * * *", first)].map((time) => new Date(time).getDate());
  };
  expect([timesFrom("2027-03-27T12:00Z"), timesFrom("2027-10-30T12:00Z")]).toEqual([
    [28, 29],
    [31, 1],
  ]);
  expect(["* * * * *", "* * * * * *", "daily", "0 0 31 2 *"].map((cron) => !!faultOfSchedule(cron))).toEqual([
    false,
    true,
    true,
    true,
  ]);
});
