import { test } from "vitest";
import { callTo } from "../../../tests/browser/support/chat";
import { openStage } from "../stage";

const COUNTS = { Packaging: 9, Freight: 9, Timber: 9, Textiles: 8, Printing: 8 };
const spec = {
  data: { values: Object.entries(COUNTS).map(([Category, Suppliers]) => ({ Category, Suppliers })) },
  mark: "bar",
  encoding: { y: { field: "Category", type: "nominal", sort: "-x" }, x: { field: "Suppliers", type: "quantitative" } },
};

test("the chat draws a chart", async () => {
  const { model, panel, shoot } = await openStage("office");
  const view = {
    scene_id: "suppliers",
    title: "Suppliers by category",
    elements: [{ kind: "chart", id: "bars", spec }],
  };
  model.script([
    (request) => ({ calls: [callTo(request, "find_tools", { query: "show" })] }),
    (request) => ({ calls: [callTo(request, "show", view)] }),
    "They are spread evenly.",
  ]);
  await panel.say("Chart the suppliers by category");
  await panel.sees("They are spread evenly.");
  await shoot("docs/pictures/views.png");
});
