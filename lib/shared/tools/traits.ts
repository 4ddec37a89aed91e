import type { JsonObject } from "../util/json";

/** How a tool is used as a step of a recipe. */
interface StepTraits {
  /** The arguments that a placeholder may fill. */
  fillable: string[];
  /** What it does, without the values that it enters. `name` words an element or a point. */
  sentence(args: JsonObject, name: (place: JsonObject) => string): string;
}

/** What a built-in tool is. The worker, the screens and the command all ask here, so nothing else lists tools by name. */
export interface Traits {
  title: string;
  /** It changes nothing. */
  reads?: true;
  /** With this argument, a tool that reads also acts on the page. */
  actsWith?: string;
  /**
   * `page` reads or works the page in a tab, and may be a step of `run_steps`. `opens`, `moves` and `closes` do that to
   * the tab itself. `other` needs a tab for something else. All but `opens` wait their turn in that tab's queue.
   */
  tab?: "page" | "opens" | "moves" | "closes" | "other";
  step?: StepTraits;
  /** Its `steps` argument holds calls of other tools. */
  runsSteps?: true;
  /** A later call may bring what it waits for, so it lets those pass. */
  waits?: true;
  /** Its result is what a recipe is for, even where a check follows it. */
  givesValue?: true;
  /** What its reply shows of a page. A later reply may make an `outline`, a `picture` or `changes` out of date. */
  shows?: "outline" | "picture" | "text" | "changes";
  /** It enters text that a recipe should ask for. */
  types?: true;
  /** It `draws` a view anew, or `uses` one that is drawn. */
  view?: "draws" | "uses";
  /** The chat sends it to a model unasked, the lowest first. Any other is only named until it is needed. */
  rank?: number;
  /** `tabwire serve --tools few` lists it. */
  isCore?: true;
  /** What a card says was done, where the result has no line of its own for that. */
  summary?: string;
}

const times = (count: unknown): string => (count === undefined || count === 1 ? "" : ` ${count} times`);
const endOfDrag = (end: unknown): JsonObject => (typeof end === "string" ? { ref: end } : Object(end));

const action = (title: string, step: StepTraits, rank?: number): Traits => ({
  title,
  tab: "page",
  step,
  shows: "changes",
  rank,
  isCore: true,
});

const reading = (title: string, shows: Traits["shows"], step: StepTraits, rank?: number): Traits => ({
  ...action(title, step, rank),
  reads: true,
  shows,
});

export const TRAITS = {
  find_tools: { title: "Find tools", reads: true, isCore: true, summary: "Searched for tools" },
  request_sites: { title: "Ask for sites", rank: 13 },
  list_pages: { title: "List tabs", reads: true, rank: 5, isCore: true, summary: "Listed your tabs" },
  open_page: {
    title: "Open a page",
    tab: "opens",
    step: {
      fillable: ["url"],
      sentence: ({ url, reuse }) => (reuse ? `Go back to the tab with ${url}` : `Open ${url}`),
    },
    rank: 6,
    isCore: true,
    summary: "Opened a page",
  },
  navigate_page: {
    title: "Navigate a tab",
    tab: "moves",
    step: {
      fillable: ["url"],
      sentence: ({ url, type }) => (type === "reload" ? "Reload the page" : `Go ${url ? `to ${url}` : type}`),
    },
    rank: 7,
    isCore: true,
  },
  close_page: {
    title: "Close a tab",
    tab: "closes",
    step: { fillable: [], sentence: () => "Close the tab" },
    isCore: true,
  },
  take_snapshot: reading(
    "Outline a page",
    "outline",
    { fillable: ["query", "near"], sentence: (args, name) => `Outline ${name(args)}` },
    2,
  ),
  read_page: reading("Read a page", "text", { fillable: [], sentence: () => "Read the page" }, 1),
  read_text: {
    ...reading("Read a value", undefined, { fillable: ["near"], sentence: (args, name) => `Read ${name(args)}` }),
    isCore: undefined,
    givesValue: true,
  },
  read_table: {
    ...reading("Read a table", "text", {
      fillable: ["near", "name"],
      sentence: (args, name) =>
        `Read the table${args.ref ? ` at ${name(args)}` : ""}${args.next ? ", to its end" : ""}`,
    }),
    isCore: undefined,
    actsWith: "next",
  },
  click: action(
    "Click an element",
    {
      fillable: ["near"],
      sentence: (args, name) =>
        `${args.button === "right" ? "Right-click" : "Click"} ${name(args)}${times(args.count)}${args.modifiers ? ` with ${args.modifiers}` : ""}`,
    },
    3,
  ),
  fill: {
    ...action("Fill in a field", { fillable: ["value", "near"], sentence: (args, name) => `Fill in ${name(args)}` }, 4),
    types: true,
  },
  type_text: {
    ...action("Type text", { fillable: ["text", "near"], sentence: (args, name) => `Type in ${name(args)}` }, 10),
    types: true,
  },
  press_key: action(
    "Press a key",
    { fillable: ["near"], sentence: (args, name) => `Press ${args.key}${times(args.count)} in ${name(args)}` },
    9,
  ),
  hover: action("Point at an element", { fillable: ["near"], sentence: (args, name) => `Point at ${name(args)}` }),
  scroll: action(
    "Scroll",
    { fillable: ["near"], sentence: (args, name) => `Scroll ${args.direction} at ${name(args)}` },
    11,
  ),
  drag: action("Drag", {
    fillable: [],
    sentence: ({ from, to, path }, name) => {
      const points = Array.isArray(path) ? path : [];
      return `Drag ${name(endOfDrag(from ?? points[0]))} to ${name(endOfDrag(to ?? points.at(-1)))}`;
    },
  }),
  wait_for: {
    ...reading(
      "Wait for text",
      "changes",
      {
        fillable: ["text"],
        sentence: ({ text, gone, timeout = 10 }) =>
          text === undefined ? `Wait ${timeout} s` : `Wait for ${JSON.stringify(text)}${gone ? " to go" : ""}`,
      },
      12,
    ),
    waits: true,
  },
  handle_dialog: action("Answer a dialog", {
    fillable: ["text"],
    sentence: (args) => `${args.action === "accept" ? "Accept" : "Dismiss"} the dialog`,
  }),
  upload_file: action("Upload a file", {
    fillable: ["name", "mimeType", "base64", "near"],
    sentence: (args, name) => `Upload a file to ${name(args)}`,
  }),
  take_screenshot: reading("Take a screenshot", "picture", {
    fillable: ["near"],
    sentence: (args, name) => `Take a picture of ${name(args)}`,
  }),
  run_steps: { title: "Run several steps", tab: "other", runsSteps: true, shows: "changes", rank: 8, isCore: true },
  start_run: { title: "Run for each row", summary: "Started a run" },
  get_run: { title: "Check on a run", reads: true, summary: "Checked on the run" },
  change_run: { title: "Change a run", summary: "Changed the run" },
  read_file: { title: "Read a file", reads: true, isCore: true },
  save_recipe: { title: "Save a recipe" },
  save_note: { title: "Save a note" },
  list_console_messages: { title: "Read a page's console", reads: true, tab: "other", summary: "Read the console" },
  list_network_requests: { title: "See a page's requests", reads: true, tab: "other" },
  diff_webmcp_tools: { title: "See which tools changed", reads: true },
  inject_webmcp_script: { title: "Inject a script", tab: "other", summary: "Ran a script" },
  show: { title: "Show a view", view: "draws", summary: "Drew a view" },
  update_view: { title: "Update a view", view: "uses", summary: "Updated the view" },
  wait_for_input: { title: "Wait for input", view: "uses", summary: "Waited for your input" },
  present_form: { title: "Ask with a form", view: "draws", summary: "Asked you" },
  show_table: { title: "Show a table", view: "draws", summary: "Drew a table" },
  show_dashboard: { title: "Show a dashboard", view: "draws", summary: "Drew a dashboard" },
} satisfies Record<string, Traits>;

export type BuiltInName = keyof typeof TRAITS;

/** Undefined for a name that is no built-in tool's. */
export const traitsOf = (name: string): Traits | undefined =>
  Object.hasOwn(TRAITS, name) ? TRAITS[name as BuiltInName] : undefined;

export function onlyReads(tool: string, args: JsonObject): boolean {
  const { reads, actsWith } = traitsOf(tool) ?? {};
  return !!reads && (!actsWith || args[actsWith] === undefined);
}

export const toolsWhere = (fits: (traits: Traits) => unknown): string[] =>
  Object.entries<Traits>(TRAITS).flatMap(([name, traits]) => (fits(traits) ? name : []));
