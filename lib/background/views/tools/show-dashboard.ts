import { z } from "zod";
import { Button, Chart, Metric, Table } from "../../../data/views/elements";
import { invalid } from "../../../data/views/errors";
import { isObject } from "../../../shared/util/json";
import { listedKind } from "../listed";
import { defineViewTool, draw, listOf, VIEW_FIELDS } from "./common";

const SECTIONS = [
  { id: "metrics", of: "metric", layout: "grid" },
  { id: "charts", of: "chart", layout: "grid" },
  { id: "tables", of: "table", layout: "column" },
  { id: "buttons", of: "button", layout: "row" },
] as const;

export const showDashboard = defineViewTool({
  name: "show_dashboard",
  description: "Shows the person metrics, Vega-Lite charts, tables and buttons.",
  input: z.object({
    ...VIEW_FIELDS,
    metrics: listOf(listedKind(Metric)).optional(),
    charts: listOf(listedKind(Chart)).optional(),
    tables: listOf(listedKind(Table)).optional(),
    buttons: listOf(listedKind(Button)).optional(),
  }),
  async run(args, call, hub) {
    const groups = SECTIONS.flatMap(({ id, of, layout }) => {
      const children = (args[id] ?? []).map((item, index) =>
        isObject(item) ? { ...item, kind: of, id: item.id ?? `${of}_${index + 1}` } : item,
      );
      return children.length ? [{ kind: "group", id, layout, children }] : [];
    });
    if (!groups.length) throw invalid([{ path: [], message: "Give at least one metric, chart, table or button." }]);
    const locate = ([group, , ...rest]: string[]): string[] =>
      group ? [groups[Number(group)]?.id ?? "", ...rest] : [];
    return draw(call, hub, args, groups, { locate, namesIds: true });
  },
});
