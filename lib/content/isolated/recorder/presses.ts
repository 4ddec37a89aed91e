import type { Recorded } from "../../../shared/protocol/recording";
import { holdsPart } from "../../../shared/recipes/qualifiers";
import { plainName } from "../../../shared/recipes/sentences";
import { bannerOf } from "../reader/banners";
import { headOf, toggleOf } from "../reader/elements";
import type { Line } from "../reader/lines";
import { keysIn, lineAt, nameLine, rowOf } from "../reader/locator";
import { takesText } from "../reader/secrets";
import { is, matches } from "../reader/tree";
import type { Recorder } from "./events";
import { aboutField, chosen, idOf, leftToPerson } from "./events";

const FIXTURES = "nav, [role=navigation], [role=menubar], [role=tablist], [role=toolbar]";

/** The hovers that bring a line into sight. In a row, any cell will do, so it is the row's key. */
function hoversFor(line: Line, { page, values }: Recorder): Recorded[] {
  return page.triggersOf(line.element).flatMap((trigger) => {
    const row = trigger.closest("tr, [role=row]");
    const keys = row?.contains(line.element)
      ? keysIn(row, page.lines).filter(({ element }) => !page.triggersOf(element).length)
      : [];
    const key = keys.find(({ name }) => values.some((value) => holdsPart(name, value))) ?? keys[0];
    const named = key ?? lineAt(trigger, page.lines);
    const at = named && nameLine(named, page.lines, values);
    return at ? { recorded: "hover" as const, at } : [];
  });
}

function ownEvent(line: Line, recorder: Recorder): Recorded | undefined {
  const { element } = line;
  const { page, values } = recorder;
  const toggle = toggleOf(element);
  if (matches(element, "select, option, input:is([type=file], [type=range]), [role=slider]")) return undefined;
  if (toggle && is(toggle, "input")) return undefined;
  const isField = takesText(element) && !matches(element, "[readonly]");
  const banner = isField ? undefined : bannerOf(line, page.hasActed);
  // A menu's "Reports" is no hit for a title that was typed as "Report".
  const isFixture = !!element.closest(FIXTURES) || (page.hadFromStart(element) && !rowOf(line));
  const mayFollow = line.role === "option" || !(banner || isField || isFixture);
  const at = nameLine(line, page.lines, mayFollow ? values : [], banner);
  const lateMs = page.lateness(element);
  if (isField) return at && { recorded: "focus", at, lateMs };
  const field = { element, at, about: aboutField(element, line.name) };
  if (matches(element, "[role=option], [role=radio], [role=menuitemradio]")) return chosen(field);
  if (toggle && at && toggle.ariaChecked !== "mixed" && !banner)
    return { recorded: "fill", field: idOf(toggle), at, about: field.about, value: toggle.ariaChecked !== "true" };
  if (!at || is(element, "canvas"))
    return leftToPerson(
      idOf(element),
      `Click ${plainName(headOf(line.role, line.name))}.`,
      "Tabwire couldn't find that spot again.",
    );
  return banner ? { recorded: "click", at, isOptional: true } : { recorded: "click", at, lateMs };
}

/** What a press on this line records, which is nothing where an `input` event will. */
export function pressed(line: Line | undefined, recorder: Recorder): Recorded[] {
  const own = line && ownEvent(line, recorder);
  return line ? [...hoversFor(line, recorder), ...(own ? [own] : [])] : [];
}
