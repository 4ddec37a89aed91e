import { z } from "zod";
import { Table } from "../../../data/views/elements";
import { invalidArguments } from "../../../shared/calls/errors";
import type { JsonObject } from "../../../shared/util/json";
import { rowsOfFile } from "../../files/rows";
import { findFile } from "../../files/store";
import type { CallContext } from "../../hub/source";
import { listedKind } from "../listed";
import { defineViewTool, draw, VIEW_FIELDS } from "./common";

const listed = listedKind(Table).properties;

/** `chosen` picks among the file's columns, by their headings. */
async function tableIn(name: string, chosen: unknown[] | undefined, call: CallContext): Promise<JsonObject> {
  const { columns, rows } = await rowsOfFile(await findFile({ call }, name), { oddRows: "keep" });
  if (!chosen) return { columns, rows };
  const places = chosen.map((column) => columns.indexOf(Object(column).key ?? column));
  if (places.includes(-1))
    throw invalidArguments([{ path: ["columns"], message: `The file's columns are ${JSON.stringify(columns)}.` }]);
  return { columns: chosen, rows: rows.map((row) => places.map((place) => row[place])) };
}

export const showTable = defineViewTool({
  name: "show_table",
  description:
    "Shows the person a table to sort, filter and download. Rows are objects, or arrays in the order of columns. file names a CSV or workbook instead.",
  input: z
    .object({
      ...VIEW_FIELDS,
      rows: z
        .array(z.unknown())
        .meta({ ...listed.rows })
        .optional(),
      file: z.string().optional(),
      selectable: z.boolean().optional(),
      columns: z
        .array(z.unknown())
        .meta({ ...listed.columns })
        .optional(),
    })
    .refine(({ rows, file }) => (rows === undefined) !== (file === undefined), {
      path: ["rows"],
      message: "Give either rows or a file.",
    }),
  async run({ rows, columns, file, selectable, ...view }, call, hub) {
    const table = file === undefined ? { rows, columns } : await tableIn(file, columns, call);
    return draw(call, hub, view, [{ kind: "table", id: "table", ...table, selectable }], {
      locate: (path) => path.slice(1),
      namesIds: true,
    });
  },
});
