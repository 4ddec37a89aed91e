import type { Activation, Actor, ActorHost, ElementReport, Obstacle } from "../../../shared/protocol/acting";
import { isDisabled } from "../reader/elements";
import { describeElement } from "../reader/find";
import { boxOf, nextFrame } from "../reader/geometry";
import { messages } from "../reader/messages";
import { resolve } from "../reader/references";
import { isSecret } from "../reader/secrets";
import { is } from "../reader/tree";
import { PageAction } from "./action";
import { pastMiddle, pointOn, pointThrough, watchForMovement } from "./aim";
import { effectsOf } from "./destinations";
import { downloadActor } from "./downloads";
import { Entry } from "./entry";
import { commit, fieldOf, fillByScript, paste, suggests } from "./fields";
import { attachFile, dropFile } from "./files";
import { mark, unmark } from "./marks";
import { clickByScript, releaseMouseByScript } from "./scripted-click";
import { pressByScript } from "./scripted-keys";
import { scroll } from "./scroll";
import { elementOf, focusedSpot, privateBoxes, spotAt } from "./spots";
import { polledAddresses } from "./submission";
import { submitActor } from "./submits";

let action: PageAction | undefined;
let entry: Entry | undefined;

function current(): PageAction {
  if (!action) throw new Error("No action has begun.");
  action.prolong();
  return action;
}

function currentEntry(): Entry {
  entry ??= new Entry(current());
  return entry;
}

const field = (): HTMLElement => currentEntry().field();

function describe(ref: string, activation: Activation): ElementReport | null {
  const element = elementOf(ref);
  if (!element) return null;
  watchForMovement(element);
  const { head, name } = describeElement(element);
  const shown = is(element, "body") && !element.isContentEditable ? "page" : (resolve(ref)?.head ?? head);
  return { element: shown, name, isSecret: isSecret(fieldOf(element)), ...effectsOf(element, activation) };
}

function obstacleToClick(): Obstacle | null {
  const { element } = current();
  if (isDisabled(element)) return { obstacle: "It is disabled." };
  // Chrome draws that list outside the page, where no input reaches it.
  const opensChromeList = is(element, "select") && !element.multiple && element.size <= 1;
  return opensChromeList
    ? { obstacle: "Use fill to choose one of its options.", plainly: "It is a list to choose from." }
    : null;
}

/** Turns a function that returns nothing into one that says that it ran. */
const done = (_: unknown): true => true;

const actor: Actor = {
  ...submitActor,
  ...downloadActor,
  describe,
  spotAt,
  focusedSpot,
  begin(ref, activation, origins) {
    action?.end();
    entry?.end();
    entry = undefined;
    const element = elementOf(ref);
    action = element && new PageAction(element, origins);
    return describe(ref, activation);
  },
  end() {
    entry?.end();
    return action?.end() ?? {};
  },
  baseline: () => ({ messages: messages(), polled: polledAddresses(), isPopUp: !!window.opener }),
  messages,
  settle: (patienceMs) => current().settle(patienceMs).then(done),

  async pointOn(ref) {
    const element = ref ? elementOf(ref) : current().target;
    if (!element) return null;
    const point = await pointOn(element);
    return ref && !("obstacle" in point) ? pastMiddle(point, current().element, element) : point;
  },
  async pointThrough(ref, point) {
    const frame = elementOf(ref);
    return frame ? pointThrough(frame, point) : null;
  },
  expectPress: () => current().expectPress(),
  checkPress: () => current().checkPress(),
  obstacleToClick,
  clickByScript: () => done(clickByScript(current().target)),
  releaseMouseByScript: () => done(releaseMouseByScript()),

  focus: (selectsAll) => currentEntry().focus(selectsAll),
  expectKey: (kind) => currentEntry().expectKey(kind),
  lastKey: () => currentEntry().lastKey(),
  pressByScript,
  caughtUp: () => nextFrame().then(done),
  aimAtOpener: () => currentEntry().aimAtOpener(),
  aimAtOption: (label, patienceMs) => currentEntry().aimAtOption(label, patienceMs),
  focusSearchBox: () => currentEntry().focusSearchBox(),
  planFill: (value) => currentEntry().plan(value),
  fillByScript: (value) => fillByScript(field(), value),
  readBack: (value) => currentEntry().readBack(value),
  expectSuggestions() {
    if (!suggests(field())) return false;
    current().forgetChanges();
    return true;
  },
  paste: (value) => done(paste(field(), value)),
  commit: () => done(commit(field())),
  caveatAfter: (text) => currentEntry().caveatAfter(text),

  scroll: (direction, isAimed) => scroll(current().element, direction, isAimed),
  attachFile: (file) => attachFile(current().element, file),
  dropFile: (file) => dropFile(current().element, file),

  async boxes(ref) {
    const element = ref ? elementOf(ref) : undefined;
    if (ref && !element) return null;
    element?.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
    await nextFrame();
    const view = { x: 0, y: 0, width: innerWidth, height: innerHeight };
    return { view, element: element && boxOf(element), ...privateBoxes() };
  },
  mark: (ref, ms) => done(mark(ref ? elementOf(ref) : undefined, ms)),
  unmark: () => unmark().then(done),
};

/** The first copy in a document stays, as the reader's does, since they share the references. */
export function installActor(): void {
  (globalThis as ActorHost).tabwireActor ??= actor;
}
