import { z } from "zod";
import { isObject, type JsonObject, parseJson } from "../../shared/util/json";
import { MAX_COLUMNS, MAX_OPTIONS, MAX_ROWS, MAX_TYPED_CHARACTERS } from "./limits";

export const Id = z
  .string()
  .min(1)
  .max(100)
  .refine((id) => id !== "__proto__", "Choose another ID.");
export const Label = z.string().min(1).max(500);

const content = z.string().max(200_000);
const label = Label.optional();
const flag = z.boolean().optional();
const number = z.number().optional();
const hint = z.string().max(2000).optional();

const Option = z.union([Label, z.object({ value: Label, label: Label })]);
const options = z.array(Option).min(1).max(MAX_OPTIONS);
const Column = z.union([z.string(), z.object({ key: z.string(), label })]);
// A row's cells are any JSON, so zod needn't copy them.
export const Row = z
  .custom<JsonObject | unknown[]>((row) => isObject(row) || Array.isArray(row), "Must be an object or an array.")
  .meta({ anyOf: [{ type: "object" }, { type: "array", items: {} }] });
// Some models can only write free-form JSON as a string.
const fromText = (given: unknown): unknown => (typeof given === "string" ? parseJson(given) : given);
const Spec = z.preprocess(
  fromText,
  z.custom<JsonObject>(isObject, "Must be a Vega-Lite specification.").meta({ type: "object" }),
);
const ImageSource = z.string().regex(/^(data:image\/|https?:\/\/)/i, "Must be a data:image/ or http(s) URL.");

/** Given with the hub's name for a tool, and stored with the tool's origin and own name, which outlast that. */
const Call = z.object({
  name: Label,
  arguments: z.preprocess(fromText, z.custom<JsonObject>(isObject, "Must be an object.")).optional(),
  origin: z.string().max(2000).optional(),
  /** The hub's name when it was drawn, which tells one tab of the site from another. */
  listedAs: label,
});
export type WiredCall = z.infer<typeof Call>;

export type TreeNode = string | { label: string; children?: TreeNode[] };
const TreeNodes: z.ZodType<TreeNode[]> = z.lazy(() =>
  z.array(z.union([Label, z.object({ label: Label, children: TreeNodes.optional() })])),
);

const kind = <Name extends string, Shape extends z.ZodRawShape>(name: Name, shape: Shape) =>
  z.object({ kind: z.literal(name), id: Id, ...shape, tooltip: hint });
const field = { label: Label, hint, required: flag };

export const INPUTS = [
  kind("input", { ...field, value: z.string().max(MAX_TYPED_CHARACTERS).optional(), multiline: flag }),
  kind("number", { ...field, value: number, min: number, max: number, step: z.number().positive().optional() }),
  kind("slider", { ...field, value: number, min: number, max: number, step: z.number().positive().optional() }),
  kind("checkbox", { ...field, value: flag }),
  kind("select", { ...field, options, value: z.string().optional() }),
  kind("radio", { ...field, options, value: z.string().optional() }),
  kind("color", { ...field, value: z.string().optional() }),
] as const;

export const Metric = kind("metric", { label: Label, value: z.union([Label, z.number()]), hint });
export const Chart = kind("chart", { spec: Spec, label });
export const Table = kind("table", {
  rows: z.array(Row).max(MAX_ROWS),
  columns: z.array(Column).max(MAX_COLUMNS).optional(),
  label,
  selectable: flag,
});
export const Button = kind("button", { label: Label, primary: flag, disabled: flag, call: Call.optional() });

export const LEAVES = [
  kind("text", { content, style: z.enum(["heading", "muted", "code"]).optional() }),
  kind("markdown", { content }),
  kind("image", { src: ImageSource, alt: label }),
  Button,
  ...INPUTS,
  kind("progress", { value: number, max: z.number().positive().optional(), label }),
  Metric,
  Table,
  kind("tree", { nodes: TreeNodes, label }),
  Chart,
  kind("diagram", { content: z.string().max(50_000), language: z.enum(["mermaid", "dot"]).optional(), label }),
  kind("svg", { content: z.string(), label }),
  kind("html", { content: z.string(), label }),
  kind("separator", {}),
] as const;

/** Each also has `children`. */
export const CONTAINERS = [
  kind("group", { label, layout: z.enum(["column", "row", "grid"]).optional() }),
  kind("tabs", { label }),
  kind("collapsible", { label: Label, open: flag }),
  kind("menu", { label: Label }),
] as const;

export type Input = z.infer<(typeof INPUTS)[number]>;
export type Element =
  z.infer<(typeof LEAVES)[number]> | (z.infer<(typeof CONTAINERS)[number]> & { children: Element[] });
export type ElementOf<Kind extends Element["kind"]> = Extract<Element, { kind: Kind }>;

export const Elements: z.ZodType<Element[]> = z.lazy(() => z.array(Element));

/** All that a view can hold. */
export const Element = z.discriminatedUnion("kind", [
  ...LEAVES,
  ...CONTAINERS.map((container) => (container as z.ZodObject).extend({ children: Elements })),
]) as z.ZodType as z.ZodType<Element>;

export const isInput = (element: Element): element is Input =>
  INPUTS.some(({ shape }) => shape.kind.value === element.kind);

/** Every element, parents first. */
export const allOf = (elements: Element[]): Element[] =>
  elements.flatMap((element) => ("children" in element ? [element, ...allOf(element.children)] : [element]));

export const inputsOf = (elements: Element[]): Input[] => allOf(elements).filter(isInput);
