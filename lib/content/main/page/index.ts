import {
  FORM_ROOT,
  fromLine,
  openBus,
  SERVER_CHANNEL,
  TO_PAGE,
  TO_RELAY,
  toLine,
} from "../../../shared/protocol/frame";
import { builtIns, define, on, STATE_KEY } from "./built-ins";
import { executeForPage, supplyCurrentApi } from "./current-api";
import { isNative, watchForTrial, wrapNativeApi } from "./native-api";
import { supplyOlderApi } from "./older-api";
import { askForServing, page, stateOf } from "./state";
import { supplySubmitEvent } from "./submit-event";
import { modelContextOf } from "./tool";

const { getPrototypeOf, navigator, Promise, Symbol } = builtIns;

/** Where the page script of release 0.1.0 says that it is running. */
const FIRST_RELEASE_KEY = Symbol.for("tabwire");

/** A script that comes late finds the built-ins as the page has left them. Wrappers of timers and promises are safe. */
function builtInsAreIntact(): boolean {
  const { Error, Event, Map, Set, WeakMap, documentPrototype, elementPrototype } = builtIns;
  return [Error, Event, Map, Set, WeakMap, documentPrototype.constructor, elementPrototype.constructor].every(isNative);
}

function hearServer(event: MessageEvent): void {
  // Reading `data` decodes the message, so look at the sender first.
  if (event.source !== window || event.data?.channel !== SERVER_CHANNEL) return;
  if (page.serving || event.data.payload !== "mcp-server-ready") return;
  page.serverIsReady = true;
  askForServing();
}

/**
 * Runs in the page's own world, before its scripts, or late when Tabwire is installed beside open tabs.
 * It supplies the API and keeps what is registered. `serving/` does the rest, and comes only where there are tools.
 */
export function startPageScript(): void {
  const late = document.readyState !== "loading";
  if (stateOf(window) || FIRST_RELEASE_KEY in performance || (late && !builtInsAreIntact())) return;
  const found = modelContextOf(document) ?? modelContextOf(navigator);
  const canAdopt = !!found?.getTools && !!found.addEventListener;
  let stopWaiting: (() => void) | undefined;
  let servingSettled: Promise<void> | undefined;

  define(location, STATE_KEY, { value: page });
  page.execute = executeForPage;
  page.checkForNative = () => {};
  page.send = openBus(TO_PAGE, TO_RELAY, (line) => {
    const [kind, id, json] = fromLine(line);
    page.checkForNative();
    page.serving?.receive(kind, id, json);
    if (kind === "probe") {
      // `document.open()` removes the window's listeners.
      on(window, "message", hearServer);
      if (id && (page.revision || (!page.serving && page.serverIsReady))) page.send(toLine("changed"));
      page.send(toLine("here", 0, `${late && !canAdopt}`));
    } else if (kind === "settled") {
      stopWaiting?.();
      servingSettled = undefined;
    }
  });
  page.findForms = () => {
    page.send(toLine("look"));
    page.serving?.look();
    if (page.serving || !page.formRoots.size) return undefined;
    servingSettled ??= new Promise((resolve) => {
      stopWaiting = resolve;
    });
    const waiting = servingSettled;
    askForServing();
    return waiting;
  };
  on<FocusEvent>(performance, FORM_ROOT, ({ relatedTarget }) => {
    page.checkForNative();
    page.formRoots.add(relatedTarget as Document | ShadowRoot);
    askForServing();
    page.serving?.look();
  });
  on(window, "message", hearServer);

  if (!found) {
    page.supplied = true;
    supplyOlderApi(supplyCurrentApi());
    supplySubmitEvent();
    watchForTrial();
  } else if (isNative(getPrototypeOf(found)?.constructor) && found instanceof builtIns.EventTarget) {
    wrapNativeApi(found);
    supplyOlderApi(() => found);
  } else if (canAdopt) page.foundContext = found;
  if (late && canAdopt)
    void Promise.resolve(found.getTools()).then(
      (tools) => tools.length && askForServing(),
      () => {},
    );
  if (canAdopt && !page.isNative) found.addEventListener("toolchange", askForServing);
  if (late) page.send(toLine("look"));
}
