import type { About, Done, Locator, Named, Recording } from "../../shared/protocol/recording";
import type { Path } from "../../shared/recipes/placeholders";
import { NAMED_REF, nameOfChoice, placeholderFor } from "../../shared/recipes/placeholders";
import type { RecipeStep, ToolStep } from "../../shared/recipes/recipe";
import { parametersOf, sitesOfRecipe } from "../../shared/recipes/recipe";
import { valuesIn } from "../../shared/recipes/recorded";
import { wordsOfField } from "../../shared/recipes/sentences";
import { shorten } from "../../shared/util/format";
import type { JsonObject } from "../../shared/util/json";
import { webOriginOf } from "../../shared/util/web-tabs";
import type { Draft } from "./draft";
import { draftOf, freeName, renumbered, toName } from "./draft";
import { proposeCheck } from "./proposed-check";

/** A step waits this long for its element by itself, with room to spare. */
const SOON_MS = 2000;
const ISO_DATE = /^\d{4}-\d\d-\d\d$/;
const NO_CHECK =
  "Nothing new showed after your last action, so the recipe can't tell whether it worked. Add a text that shows when it has.";
const ENDED_ON_ERROR = "The page showed an error after your last action, so check that these steps do the task.";

const step = (tool: string, args: JsonObject, isOptional?: boolean): ToolStep =>
  isOptional ? { tool, arguments: args, optional: true } : { tool, arguments: args };

const waitFor = (text: string, lateMs = 0): ToolStep => ({
  tool: "wait_for",
  arguments: lateMs > SOON_MS ? { text, timeout: Math.min(300, 10 + Math.ceil((3 * lateMs) / 1000)) } : { text },
});

const nameIn = (ref: string): string => nameOfChoice(NAMED_REF.exec(ref)?.[2] ?? "");

/** What the page knew of a value, as JSON Schema. */
function schemaOf({ type, choices }: About, value: string | boolean): JsonObject {
  if (typeof value === "boolean") return { type: "boolean", default: value };
  if (choices?.includes(value)) return { type: "string", enum: choices };
  // A code such as 00123 is typed into number fields too.
  if (/^(number|range)$/.test(type ?? "") && !/^0\d/.test(value)) return { type: "number" };
  if (ISO_DATE.test(value)) return { type: "string", format: "date" };
  return type === "date" ? { type: "string", description: `A date, written like ${value}` } : { type: "string" };
}

/** Turns events into steps, and what the person entered into parameters, in the task's order. */
class Steps {
  readonly list: RecipeStep[] = [];
  readonly properties: Record<string, JsonObject> = {};
  readonly required = new Set<string>();
  readonly samples: JsonObject = {};
  /** The placeholder for each text that was entered or read. */
  readonly #known = new Map<string, Path>();

  /** These steps come after `offset` others, whose parameters have the `taken` names. */
  constructor(
    private readonly offset: number,
    private readonly taken: string[],
  ) {}

  #parameter(about: About, value: string | boolean): string {
    const known = typeof value === "string" ? this.#known.get(value) : undefined;
    // Two fields may both be 1 by chance, but not an address.
    const isRepeated =
      known?.[0] === "steps" || (String(value).length > 5 && /\p{L}/u.test(String(value)) && !about.choices);
    if (known && isRepeated) return this.#follow(known);
    const inForm = wordsOfField(about.name ?? "");
    const wanted = toName(about.label) || toName(inForm);
    const name = freeName(wanted, [...Object.keys(this.properties), ...this.taken]);
    const title = about.label || inForm || "Value";
    const schema = schemaOf(about, value);
    this.properties[name] = { title, description: title, ...schema };
    this.samples[name] = schema.type === "number" ? Number(value) : value;
    if (typeof value === "string") this.#known.set(value, ["input", name]);
    if (typeof value === "string" && !about.isOptional) this.required.add(name);
    return placeholderFor(["input", name]);
  }

  /** A value that names an element can't be left out. */
  #follow(path: Path): string {
    if (path[0] === "input") this.required.add(path[1] as string);
    return placeholderFor(path);
  }

  #place({ ref, near, holds }: Named): Locator {
    const path = holds === undefined ? undefined : this.#known.get(holds);
    if (!path || !holds) return near === undefined ? { ref } : { ref, near };
    const placeholder = this.#follow(path);
    if (near === holds) return { ref, near: placeholder };
    return {
      ref: withName(
        ref,
        nameIn(ref).replace(holds, () => placeholder),
      ),
    };
  }

  #fill({ about, value, pickedBy, at: named }: Extract<Done, { recorded: "fill" }>, at?: Locator): RecipeStep[] {
    // A row's checkbox picks the row, and an emptied field is meant to be empty.
    const picksRow = typeof value === "boolean" && (!!named.near || !!named.holds || !nameIn(named.ref));
    const fill = step("fill", { ...at, value: picksRow || value === "" ? value : this.#parameter(about, value) });
    // A calendar that opens with its field would cover what comes next.
    return pickedBy ? [fill, step("press_key", { key: "Tab" })] : [fill];
  }

  #type({ about, value, caretKey }: Extract<Done, { recorded: "type" }>, at?: Locator): RecipeStep[] {
    if (!value) return [];
    const [, lead, words, trail] = /^(\s*)(.*?)(\s*)$/s.exec(value) ?? [];
    const isOptional = about.isOptional && !!at && !caretKey;
    const type = step("type_text", {
      ...at,
      text: `${lead}${words && this.#parameter({ ...about, isOptional }, words)}${trail}`,
    });
    return caretKey ? [step("press_key", { key: caretKey, ...at }), type] : [type];
  }

  #stepsFor(event: Done, at: Locator | undefined, next: Done | undefined): RecipeStep[] {
    switch (event.recorded) {
      case "click":
        return [step("click", { ...at, ...event.how }, event.isOptional)];
      case "focus": {
        const isOpener =
          next?.recorded === "click" ? next.lateMs !== undefined : next?.recorded === "choice" && !next.about.type;
        return isOpener ? [step("click", { ...at })] : [];
      }
      // What the mouse passed over may be gone the next time. If it was needed, the next step says so.
      case "hover":
        return [step("hover", { ...at }, true)];
      case "drag":
        return [step("drag", { from: event.from, to: event.to })];
      case "key":
        return [step("press_key", { key: event.key, ...at })];
      case "fill":
        return this.#fill(event, at);
      case "type":
        return this.#type(event, at);
      case "choice": {
        if (event.at.holds || !event.value) return [step("click", { ...at })];
        const name = this.#parameter({ ...event.about, isOptional: false }, event.value);
        return [step("click", { ...at, ref: withName(event.at.ref, name) })];
      }
      case "dialog": {
        const answer = event.value ? { text: this.#parameter({ label: event.label }, event.value) } : {};
        return [step("handle_dialog", { action: event.accepts ? "accept" : "dismiss", ...answer })];
      }
      case "read":
        this.#known.set(event.value, ["steps", String(this.offset + this.list.length + 1)]);
        return [step("read_text", { ...at })];
      case "visit":
        return [step("navigate_page", { url: event.url })];
      case "close":
        return [step("close_page", {})];
      case "ask":
        return [{ ask: shorten(event.text, 500) }];
    }
  }

  add(event: Done, next: Done | undefined): void {
    const at = "at" in event && event.at ? this.#place(event.at) : undefined;
    const lateMs = ("lateMs" in event && event.lateMs) || 0;
    if (at && nameIn(at.ref) && lateMs > SOON_MS) this.list.push(waitFor(nameIn(at.ref), lateMs));
    this.list.push(...this.#stepsFor(event, at, next));
  }
}

const withName = (ref: string, name: string): string =>
  ref.replace(NAMED_REF, (_all, role, _name, rest) => `${role} ${JSON.stringify(name)}${rest}`.trim());

function stepsOf(events: Done[], offset = 0, taken: string[] = []): Steps {
  const steps = new Steps(offset, taken);
  for (const [index, event] of events.entries()) steps.add(event, events[index + 1]);
  return steps;
}

/** The steps so far, for the screen. */
export const stepsSoFar = ({ events }: Recording): RecipeStep[] => stepsOf(events).list;

/** The draft with the recorded steps before the one at `index`. */
export function withRecorded(draft: Draft, index: number, { events, tabs }: Recording): Draft {
  const { recipe } = draft;
  const added = stepsOf(events, index, Object.keys(parametersOf(recipe)));
  const moved = renumbered(recipe.steps, (old) => (old > index ? old + added.list.length : old));
  const inputSchema = {
    ...recipe.inputSchema,
    properties: { ...parametersOf(recipe), ...added.properties },
    required: [
      ...[recipe.inputSchema.required ?? []].flat(),
      ...Object.keys(added.properties).filter((name) => added.required.has(name)),
    ],
  };
  const longer = { ...recipe, inputSchema, steps: moved.toSpliced(index, 0, ...added.list) };
  const visited = [...events.map(({ origin }) => origin), ...tabs.map(({ url }) => url)].flatMap(
    (url) => webOriginOf(url) ?? [],
  );
  const further = [...new Set(visited)].filter((site) => !sitesOfRecipe(longer).includes(site));
  const sites = further.length ? { sites: [...(recipe.sites ?? []), ...further] } : {};
  return { ...draft, recipe: { ...longer, ...sites }, samples: { ...draft.samples, ...added.samples } };
}

/** A whole recipe: it opens the first page, and ends with its result and its check. */
export function draftOfRecording(recording: Recording): Draft {
  const { url, events, shown } = recording;
  const draft = withRecorded(draftOf([{ tool: "open_page", arguments: { url } }]), 1, recording);
  const clicked = events.flatMap((event) => (event.recorded === "click" ? nameIn(event.at.ref) : []));
  const check = proposeCheck(recording, valuesIn(events), clicked);
  const wait = check ? [waitFor(check.text, shown?.lateMs)] : [];
  const isSamePage = shown?.lateMs !== undefined;
  // A message, or the one line that came, is the result by itself.
  const isResult = check && (/^(success|notice)$/.test(check.kind) || (isSamePage && shown.texts.length === 1));
  const hasResult = isResult || events.some(({ recorded }) => recorded === "read");
  const reading = hasResult
    ? []
    : [...((shown?.lateMs ?? 0) > SOON_MS ? wait : []), { tool: "read_page", arguments: {} }];
  const steps = [...draft.recipe.steps, ...reading, ...wait];
  const hasError = shown?.texts.some(({ kind }) => kind === "error");
  const needsCheck = !check && events.length > 0 && events.at(-1)?.recorded !== "read";
  return {
    ...draft,
    recipe: { ...draft.recipe, steps },
    notice: needsCheck ? (hasError ? ENDED_ON_ERROR : NO_CHECK) : undefined,
  };
}
