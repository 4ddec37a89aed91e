import { z } from "zod";
import { Table } from "../../../data/views/elements";
import { listedKind } from "../listed";
import { defineViewTool, draw, VIEW_FIELDS } from "./common";

const listed = listedKind(Table).properties;

export const showTable = defineViewTool({
  name: "show_table",
  description:
    "Shows the person a table to sort, filter and download. Rows are objects, or arrays in the order of columns.",
  input: z.object({
    ...VIEW_FIELDS,
    rows: z.array(z.unknown()).meta({ ...listed.rows }),
    columns: z
      .array(z.unknown())
      .meta({ ...listed.columns })
      .optional(),
  }),
  run: ({ rows, columns, ...view }, call, hub) =>
    draw(call, hub, view, [{ kind: "table", id: "table", rows, columns }], {
      locate: (path) => path.slice(1),
      namesIds: true,
    }),
});
