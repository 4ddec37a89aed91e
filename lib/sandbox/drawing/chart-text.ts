import { type Axis, expressionFunction, type Legend, type Spec, type Title, type View } from "vega";
import { groupsIn } from "./groups";
import { FONT } from "./palette";

/** Below this, a legend at the side leaves the plot no room. */
const WIDE = 480;
/** How much of the width each of several plots gets, beside its axis. */
export const PLOT_SHARE = 0.55;
const PADDING = 12;
const AXIS_TITLE_WIDTH = 200;
/** A legend's symbol, and the gaps around it. */
const SYMBOL_WIDTH = 28;
const LABEL_FONT = "10px";
const LINE_HEIGHT = 12;
const SIDEWAYS = 270;

const pen = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
function widthOf(text: string, font = LABEL_FONT): number {
  pen.font = `${font} ${FONT}`;
  return pen.measureText(text).width;
}

/** Breaks at spaces and between Chinese or Japanese characters, never inside a word or a number. */
function wrap(text: unknown, width: number, font?: string): string[] {
  if (Array.isArray(text)) return text.flatMap((line) => wrap(line, width, font));
  const lines: string[] = [];
  for (const word of String(text).split(/(?<= )|(?=[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])/u)) {
    const longer = (lines.at(-1) ?? "") + word;
    if (lines.length && widthOf(longer.trim(), font) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => line.trim());
}
expressionFunction("wrap", wrap);

function wrapField<Owner>(owner: Owner, field: keyof Owner, width: number, font: string): void {
  const text = owner[field];
  if (typeof text === "string" || Array.isArray(text))
    Object.assign(Object(owner), { [field]: wrap(text, width, font) });
}

function wrapLabels(guide: Axis | Legend, width: number, isCentred = false): void {
  const { labels } = guide.encode ?? {};
  const shown = Object(labels?.update?.text).signal ?? "datum.label";
  const lines = `wrap(${shown}, ${width})`;
  const lifted = isCentred && { dy: { signal: `(1 - length(${lines})) * ${LINE_HEIGHT / 2}` } };
  const update = { ...labels?.update, text: { signal: lines }, ...lifted };
  guide.encode = { ...guide.encode, labels: { ...labels, update } };
}

const guidesIn = (spec: Spec): (Axis | Legend)[] =>
  groupsIn(spec).flatMap(({ axes = [], legends = [] }) => [...axes, ...legends]);

/** Wraps the titles, moves legends out of a narrow plot's way, and names the labels so that `fitLabels` finds them. */
export function fitTitles(spec: Spec, width: number): void {
  for (const { title, legends = [] } of groupsIn(spec)) {
    if (title && typeof title === "object") {
      const room = title === spec.title ? width - PADDING : width * PLOT_SHARE;
      wrapField<Title>(title, "text", room, `bold ${title.fontSize ?? spec.config?.title?.fontSize ?? 13}px`);
      wrapField<Title>(title, "subtitle", room, `${title.subtitleFontSize ?? 12}px`);
    }
    for (const legend of legends)
      if (width < WIDE && /^(left|right)$/.test(String(legend.orient ?? spec.config?.legend?.orient)))
        Object.assign(legend, { orient: "bottom", direction: "horizontal", gradientLength: undefined });
  }
  if (spec.title && typeof spec.title === "object")
    Object.assign(spec.title, { frame: "bounds", anchor: spec.title.anchor ?? "start" });
  for (const [index, guide] of guidesIn(spec).entries()) {
    wrapField(guide, "title", AXIS_TITLE_WIDTH, "bold 11px");
    guide.encode = { ...guide.encode, labels: { ...guide.encode?.labels, name: `labels_${index}` } };
  }
}

/** What is read here of Vega's scene: marks hold items, and a group's item holds marks. */
interface Scene {
  name?: string;
  items?: Scene[];
  text?: unknown;
  x?: number;
  y?: number;
}

const itemsNamed = ({ name, items = [] }: Scene, wanted: string): Scene[] =>
  name === wanted ? items : items.flatMap((inner) => itemsNamed(inner, wanted));

const allFit = (labels: Scene[], width: number, maxLines: number): boolean =>
  labels.every(({ text }) => {
    const lines = wrap(text, width);
    return lines.length <= maxLines && lines.every((line) => widthOf(line) <= width);
  });

/** Level if the words fit under their bars, else slanted. Only a crowded axis keeps Vega-Lite's sideways labels. */
function fitBottomAxis(axis: Axis, labels: Scene[], width: number): void {
  const step = Math.abs(Number(labels[1]?.x) - Number(labels[0]?.x)) || width / 2;
  if (allFit(labels, step - 4, 3)) {
    Object.assign(axis, { labelAngle: 0, labelAlign: "center", labelBaseline: "top", labelFlush: false });
    wrapLabels(axis, step - 4);
  } else if (step > 16)
    Object.assign(axis, { labelAngle: -45, labelAlign: "right", labelBaseline: "middle", labelOverlap: false });
}

/** Long names take two lines, which leaves the bars their room. */
function fitLeftAxis(axis: Axis, labels: Scene[], width: number): void {
  const step = Math.abs(Number(labels[1]?.y) - Number(labels[0]?.y));
  if (step >= 2 * LINE_HEIGHT && allFit(labels, width * 0.45, 2)) wrapLabels(axis, width * 0.45, true);
}

/** Lays out the axes' and legends' labels by what `trial`, a run of the same chart, has shown of them. */
export function fitLabels(spec: Spec, trial: View, width: number): void {
  const scales = groupsIn(spec).flatMap(({ scales = [] }) => scales);
  const besideAxis = width - PADDING - trial.origin()[0];
  // A legend starts where the plot does. After a wide axis, it ends where a fitted plot does instead.
  const isCramped = besideAxis < width * 0.6 && Object(spec.autosize).type === "fit-x";
  const [anchor, room] = isCramped ? ["end", width - PADDING] : ["start", Math.max(besideAxis, width / 2)];
  const stacked = { anchor, direction: "vertical" };
  Object.assign(Object(spec.config?.legend), { layout: { bottom: stacked, top: stacked } });

  for (const [index, guide] of guidesIn(spec).entries()) {
    const labels = itemsNamed(Object(trial.scenegraph()).root, `labels_${index}`) ?? [];
    if ("scale" in guide) {
      const isDiscrete = scales.some(({ name, type }) => name === guide.scale && (type === "band" || type === "point"));
      if (!isDiscrete || (guide.labelAngle && guide.labelAngle !== SIDEWAYS)) continue;
      if (guide.orient === "bottom") fitBottomAxis(guide, labels, width);
      if (guide.orient === "left") fitLeftAxis(guide, labels, width);
    } else if (guide.direction === "horizontal") {
      const widest = labels.reduce((most, { text }) => Math.max(most, widthOf(String(text))), 0);
      Object.assign(guide, { labelLimit: room, columns: Math.max(1, Math.floor(room / (widest + SYMBOL_WIDTH))) });
      wrapLabels(guide, room - SYMBOL_WIDTH);
    }
  }
}
