import type { Act, CallApproval, Step } from "../../shared/protocol/control";
import { INJECT_TOOL } from "../../shared/protocol/user-scripts";
import { HIDDEN } from "../../shared/schema/redact";
import type { Phrase } from "../../shared/tools/phrases";
import { phraseOf, wordValue } from "../../shared/tools/phrases";
import { formatBytes } from "../../shared/util/format";
import type { JsonObject } from "../../shared/util/json";
import { hasCardNumber, isSecretName } from "../../shared/util/secrets";
import { listOfSites } from "./wording";

/** One thing that an approval would let happen, in the words that the person reads. */
export interface ShownAct {
  /** Tabwire's words. */
  verb?: string;
  /** What is entered, where it is short enough to stand in the sentence. */
  value?: string;
  /** Tabwire's word between the value and the name. */
  preposition?: string;
  /** The page's words: a tool's title, or an element's name. */
  name?: string;
  /** A built-in tool's description. */
  note?: string;
  origin?: string;
  label?: string;
  code?: string;
  values: JsonObject;
}

const without = (args: JsonObject, names: string[]): JsonObject =>
  Object.fromEntries(Object.entries(args).filter(([name]) => !names.includes(name)));

/** `button "Save"` gives `Save`. */
const nameOf = (element: string | undefined): string | undefined => element?.match(/^\w+ "(.+)"$/s)?.[1] ?? element;

function factsOf({ name, size, origins }: NonNullable<Act["file"]>): JsonObject {
  const source = origins?.length ? listOfSites(origins) : "Your attachment";
  return { file: name, size: formatBytes(size), from: origins ? source : "Written by the one who asks" };
}

/** One short line, which a sentence shows exactly. Any other value gets a field of its own. */
const fitsInSentence = (text: string): boolean => text.length <= 60 && /^\S+( \S+)*$/.test(text);

function asSentence(
  act: ShownAct,
  { verb, argument, preposition }: Phrase,
  { isSecret, element = "" }: Step,
): ShownAct {
  if (!argument) return { ...act, verb };
  const value = wordValue(act.values[argument]);
  const sentence = { ...act, verb, preposition: act.name && preposition, values: without(act.values, [argument]) };
  const isTyped = argument !== "key" || value.length === 1;
  const isInSecretField = isSecret || isSecretName(element);
  if (preposition && isTyped && (isInSecretField || value === HIDDEN || hasCardNumber(value)))
    return { ...sentence, verb: "Type a secret", preposition: act.name && "into" };
  return fitsInSentence(value) ? { ...sentence, value } : { ...sentence, verb: `${verb} this`, values: act.values };
}

/** A step on another site may be that site's own tool, none of whose arguments can be left out. */
function ofStep(step: Step): ShownAct {
  const { tool = "", verb, element, origin, label, file, arguments: args } = step;
  if (file)
    return {
      verb,
      name: nameOf(element),
      values: { ...without(args, ["tabId", "ref", "name", "mimeType", "base64"]), ...factsOf(file) },
    };
  const saidInWords = origin ? [] : ["tabId", "base64", ...(element ? ["ref"] : [])];
  const act = { verb, name: nameOf(element), origin, label, values: without(args, saidInWords) };
  const phrase = phraseOf(tool, args, element);
  return phrase ? asSentence(act, phrase, step) : act;
}

/** The call itself, leaving its steps aside. */
export function ownAct(approval: CallApproval): ShownAct {
  const { tool, title, description, isBuiltIn, act, steps, arguments: args } = approval;
  const values = steps && isBuiltIn && Array.isArray(args.steps) ? without(args, ["steps"]) : args;
  if (act) return ofStep({ ...act, tool, arguments: without(values, act.kept?.arguments ?? []) });
  if (!isBuiltIn) return title?.trim() ? { name: title, values } : { verb: "Use", name: tool, values };
  const code = tool === INJECT_TOOL && typeof args.code === "string" ? args.code : undefined;
  return { verb: title ?? tool, note: description, code, values: without(values, ["tabId", code ? "code" : ""]) };
}

/** What is listed under the heading: the steps of one call, or all that several would do. */
export function stepsOf(approvals: CallApproval[]): ShownAct[] {
  return approvals.flatMap((approval) => approval.steps?.map(ofStep) ?? (approvals.length > 1 ? ownAct(approval) : []));
}

/** A call that always asks, spans several sites or has to do with a run gets an approval of its own. */
const canBeGrouped = ({ choices, sites, startsRun, inRun }: CallApproval): boolean =>
  choices.includes("now") && !sites?.length && !startsRun && !inRun;

/** Of one chat's approvals, those that are answered as one: the oldest, with the others for its site. */
export function nextGroup(approvals: CallApproval[]): CallApproval[] {
  const [first] = approvals;
  if (!first || !canBeGrouped(first)) return approvals.slice(0, 1);
  return approvals.filter((other) => other.origin === first.origin && canBeGrouped(other));
}
