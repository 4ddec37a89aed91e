import type { Actor, HeldSubmit } from "../../../shared/protocol/acting";
import { SCRIPTED_SUBMIT } from "../../../shared/protocol/acting";
import { within } from "../../../shared/util/time";
import { is, membersOf } from "../reader/tree";
import { elementsIn, fieldsIn, rootWithin } from "./cards";
import { destinationsOfForm, factsOfForm, letThrough } from "./destinations";

/** Should the worker stop before it ends the watch, input after this long is the person's, and ends it. */
const TAKEN_OVER_MS = 15_000;
/** Keys that come faster than this are one text, however long it takes. */
const KEY_GAP_MS = 1000;
/** How long a page with such a form gets to send it from a timer. */
const LATE_SUBMIT_MS = 1500;
const SENDING_ATTRIBUTES = ["action", "method", "enctype", "target", "accept-charset", "rel"];

interface Held {
  report: HeldSubmit;
  /** False if the submit can't be made as it was. */
  send(): boolean;
}

/** Leaves out what a mask may add later. */
const contentOf = (form: HTMLFormElement): string =>
  fieldsIn(form)
    .flatMap(({ type, value = "" }) => (type === "submit" || type === "button" ? [] : value.replace(/[\s/-]/g, "")))
    .join("\n");

/** The page's handlers haven't heard the event, so they get it now, for the first time. */
function resendingEvent(form: HTMLFormElement, event: SubmitEvent): Held["send"] {
  const { submitter, isTrusted, bubbles, cancelable } = event;
  const stateNow = (): string => JSON.stringify([contentOf(form), destinationsOfForm(form, submitter)]);
  const state = stateNow();
  return () => {
    const members = membersOf(form);
    if (!members.isConnected || stateNow() !== state) return false;
    if (!isTrusted) members.dispatchEvent(new SubmitEvent("submit", { bubbles, cancelable, submitter }));
    else members.requestSubmit((submitter as HTMLButtonElement | null)?.form === form ? submitter : null);
    return true;
  };
}

/** Pages clear or remove a form right after `submit()`, so a stand-in sends what it held then. */
function resendingData(form: HTMLFormElement): Held["send"] {
  const members = membersOf(form);
  if (members.method === "dialog")
    return () => {
      members.submit();
      return true;
    };
  const page = members.ownerDocument;
  const entries = [...new FormData(form)];
  const standIn = page.createElement("form");
  for (const name of SENDING_ATTRIBUTES) {
    const value = members.getAttribute(name);
    if (value !== null) standIn.setAttribute(name, value);
  }
  standIn.addEventListener("formdata", (event) => {
    event.stopPropagation();
    for (const [name, value] of entries) event.formData.append(name, value);
  });
  return () => {
    if (!page.defaultView) return false;
    page.documentElement.append(standIn);
    standIn.submit();
    standIn.remove();
    return true;
  };
}

/** Keeps the forms that are always asked about from being sent, however the page goes about it. */
class SubmitWatch {
  readonly #held = new Map<HTMLFormElement, Held>();
  readonly #allowed = new Set<HTMLFormElement>();
  readonly #stop = new AbortController();
  #offered?: [HTMLFormElement, Held];
  #onHeld?: () => void;
  #isSending = false;
  #activeAt = Date.now();
  #keyAt = Date.now();

  constructor(private readonly riskyTools: string[]) {
    this.#listen();
  }

  /** Submit events stay inside their shadow root or frame. Gives the forms that it came across. */
  #listen(): HTMLFormElement[] {
    const options = { capture: true, signal: this.#stop.signal };
    const elements = [...elementsIn(document)];
    for (const root of [document, ...elements.flatMap((element) => rootWithin(element) ?? [])]) {
      const view = (root as Document).defaultView;
      for (const type of ["submit", SCRIPTED_SUBMIT]) (view ?? root).addEventListener(type, this.#onSubmit, options);
      for (const type of ["keydown", "pointerdown"]) view?.addEventListener(type, this.#onInput, options);
      view?.navigation.addEventListener("navigate", this.#onNavigate, options);
    }
    return elements.filter((element): element is HTMLFormElement => is(membersOf(element), "form"));
  }

  #needsApproval(form: HTMLFormElement): boolean {
    if (this.#isSending || this.#allowed.has(form)) return false;
    const { holdsCardNumber, toolName = "" } = factsOfForm(form);
    return holdsCardNumber || this.riskyTools.includes(toolName);
  }

  #hold(event: Event, form: HTMLFormElement): void {
    event.preventDefault();
    event.stopImmediatePropagation();
    const submit = event.type === "submit" ? (event as SubmitEvent) : undefined;
    const report = { form: factsOfForm(form), leadsTo: destinationsOfForm(form, submit?.submitter) };
    this.#held.set(form, { report, send: submit ? resendingEvent(form, submit) : resendingData(form) });
    this.#onHeld?.();
  }

  readonly #onSubmit = (event: Event): void => {
    const form = event.target as HTMLFormElement;
    if (is(membersOf(form), "form") && this.#needsApproval(form)) this.#hold(event, form);
  };

  /** For a page that kept the browser's own `submit`, and a form in a root that is newer than the watch. */
  readonly #onNavigate = (event: NavigateEvent): void => {
    const form = event.sourceElement as HTMLFormElement | null;
    if (!form || !event.cancelable || event.defaultPrevented) return;
    if (is(membersOf(form), "form") && this.#needsApproval(form)) this.#hold(event, form);
  };

  readonly #onInput = ({ isTrusted, type }: Event): void => {
    if (!isTrusted) return;
    const now = Date.now();
    if (type === "keydown" && now - this.#keyAt < KEY_GAP_MS) this.#activeAt = now;
    if (type === "keydown") this.#keyAt = now;
    if (now - this.#activeAt > TAKEN_OVER_MS) this.end();
  };

  async next(): Promise<HeldSubmit | null> {
    const mayYetSend = !this.#held.size && !this.#allowed.size && this.#listen().some((it) => this.#needsApproval(it));
    if (mayYetSend) await within(LATE_SUBMIT_MS, new Promise<void>((resolve) => (this.#onHeld = resolve)));
    [this.#offered] = this.#held;
    return this.#offered?.[1].report ?? null;
  }

  /** Sends the submit that `next` gave. */
  send(): boolean {
    if (!this.#offered) return false;
    const [form, { report, send }] = this.#offered;
    this.#offered = undefined;
    this.#held.delete(form);
    // Its handler may check something first, and then send the form again.
    this.#allowed.add(form);
    letThrough(report.leadsTo);
    this.#isSending = true;
    try {
      return send();
    } finally {
      this.#isSending = false;
    }
  }

  end(): void {
    this.#stop.abort();
    this.#held.clear();
    this.#offered = undefined;
  }
}

let watch: SubmitWatch | undefined;

export const submitActor: Pick<Actor, "watchSubmits" | "heldSubmit" | "sendHeldSubmit"> = {
  watchSubmits(riskyTools) {
    watch?.end();
    watch = riskyTools ? new SubmitWatch(riskyTools) : undefined;
    return true;
  },
  heldSubmit: async () => (await watch?.next()) ?? null,
  sendHeldSubmit: () => watch?.send() ?? false,
};
