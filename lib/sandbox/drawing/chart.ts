import Papa from "papaparse";
import { formats, type Loader, loader, parse, type Spec, View } from "vega";
import { expressionInterpreter } from "vega-interpreter";
import { type Config, compile, type TopLevelSpec } from "vega-lite";
import type { Draw, Drawing } from "../../shared/protocol/drawing";
import { shorten } from "../../shared/util/format";
import type { JsonObject } from "../../shared/util/json";
import { readDatesOf } from "./chart-dates";
import { fitLabels, fitTitles, PLOT_SHARE } from "./chart-text";
import { toSvgFile } from "./clean";
import { FONT, palette } from "./palette";

declare module "vega" {
  /** Sets how a kind of file is read. Vega exports it without a type. */
  function formats(name: string, read: (text: string, format: { delimiter?: string }) => unknown[]): void;
}

const MAX_WIDTH = 900;

// Vega's own reader of these generates code, which this page may not.
for (const [name, usual] of Object.entries({ csv: ",", tsv: "\t", dsv: "," }))
  formats(
    name,
    (text, { delimiter = usual }) => Papa.parse(text, { delimiter, header: true, skipEmptyLines: true }).data,
  );

function theme(width: number): Config {
  const { surface, line, ink, muted, accent } = palette();
  const labels = { labelColor: muted, titleColor: ink };
  return {
    font: FONT,
    background: surface,
    mark: { color: accent, tooltip: true },
    text: { color: ink },
    rule: { color: muted },
    title: { color: ink, subtitleColor: muted },
    axis: { ...labels, gridColor: line, domainColor: muted, tickColor: muted },
    legend: { ...labels, orient: "bottom", symbolLimit: 100, symbolBaseFillColor: muted },
    header: labels,
    view: {
      stroke: null,
      continuousWidth: Math.min(300, width * PLOT_SHARE),
      continuousHeight: 200,
      discreteHeight: { step: 26 },
    },
  };
}

/** A single plot takes the width that there is. Vega-Lite can't fit the others, so they scroll. */
function fitted(spec: JsonObject, width: number): JsonObject {
  const { row, column, facet } = Object(spec.encoding);
  if (!(spec.mark || spec.layer) || row || column || facet) return spec;
  const wanted = typeof spec.width === "number" ? spec.width : MAX_WIDTH;
  const height = spec.height === "container" ? undefined : spec.height;
  return { ...spec, width: Math.min(wanted, width), height, autosize: { type: "fit-x", contains: "padding" } };
}

/** Gives the data that the person chose to load, and follows no link and no image's address. */
const offlineLoader = (files: Record<string, string>): Loader => ({
  ...loader(),
  async load(url) {
    if (Object.hasOwn(files, url)) return files[url] as string;
    throw new Error(`${url} was not loaded.`);
  },
  async sanitize(href, options) {
    if (options?.context === "image" && /^data:image\//i.test(href)) return { href };
    throw new Error("A chart can't link to a page or load an image.");
  },
});

async function run(spec: Spec, files: Drawing["files"], container?: HTMLElement): Promise<View> {
  // The interpreter reads expressions as trees, since this page may not generate code.
  const view = new View(parse(spec, undefined, { ast: true }), {
    expr: expressionInterpreter,
    loader: offlineLoader(files),
    renderer: container ? "svg" : "none",
    hover: true,
  });
  // Vega logs a failure and carries on with an empty picture.
  let failure: unknown;
  Object.assign(view, { error: (...reasons: unknown[]) => (failure ??= reasons[0]) });
  await view.initialize(container).runAsync();
  if (!failure) return view;
  view.finalize();
  throw failure;
}

/** Vega cuts off a legend or a title that overruns a fitted chart. This widens the picture instead, which then scrolls. */
function showAll(svg: SVGSVGElement): void {
  const { x, width, height } = svg.getBoundingClientRect();
  const boxes = [...svg.querySelectorAll(".role-legend, .role-title")].map((part) => part.getBoundingClientRect());
  const left = Math.floor(Math.min(0, ...boxes.map((box) => box.left - x)));
  const whole = Math.ceil(Math.max(width, ...boxes.map((box) => box.right - x))) - left;
  // A hidden frame has no sizes.
  if (!width) return;
  svg.setAttribute("viewBox", `${left} 0 ${whole} ${height}`);
  svg.setAttribute("width", String(whole));
}

export const draw: Draw = async ({ source, files }, into) => {
  const width = Math.min(into.clientWidth, MAX_WIDTH);
  function compiled(): Spec {
    const given = fitted(JSON.parse(source), width) as unknown as TopLevelSpec;
    const { spec } = compile(given, { config: theme(width) });
    fitTitles(spec, width);
    return spec;
  }
  // A trial run shows which dates and labels the chart has. It changes its data, so each run gets its own.
  const [trialSpec, spec] = [compiled(), compiled()];
  const dates = readDatesOf(trialSpec, []);
  const trial = await run(trialSpec, files);
  fitLabels(spec, trial, width);
  trial.finalize();
  const times = readDatesOf(spec, [...dates.keys()]);
  const container = document.createElement("div");
  const view = await run(spec, files, container);

  const unread = [...times.keys()].filter((value) => Number.isNaN(times.get(value)));
  const example = `“${shorten(String(unread[0]), 40)}”`;
  if (unread.length && unread.length === times.size) {
    view.finalize();
    throw new Error(`${example} is not a date. Write dates as 2027-03-31, or make the field ordinal.`);
  }
  if (unread.length) container.append(`Rows with no readable date, such as ${example}, are left out.`);
  into.replaceChildren(container);
  const svg = container.querySelector("svg") as SVGSVGElement;
  showAll(svg);
  return {
    toSvg: async () => toSvgFile(svg, svg.width.baseVal.value, svg.height.baseVal.value, palette().surface),
    stop: () => void view.finalize(),
  };
};
