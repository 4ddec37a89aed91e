import { fireFormEvent, nextTask } from "../events";
import { type Arguments, defineAttribute, domError, type Run } from "../tool";
import { fillForm } from "./fill";
import { type Control, formMember } from "./schema";

interface Waiting {
  submitted(event: SubmitEvent): void;
  cancel(reason: string): void;
}

export const FORM_WAITS = { person: true, message: "The form is filled in. Waiting for the person to submit it." };
export const FORM_UNANSWERED = "The form was submitted. The page handled it and gave no answer.";

const waiting = new Map<EventTarget | null, Waiting>();
const agentEvents = new WeakMap<Event, { response?: Promise<unknown> }>();

/** Claims the event for the run that waits on its form. The page's listener may come before ours, so both ask. */
function claim(event: SubmitEvent): { response?: Promise<unknown> } | undefined {
  if (event.isTrusted && !agentEvents.has(event)) waiting.get(event.target)?.submitted(event);
  return agentEvents.get(event);
}

export function supplySubmitEvent(): void {
  defineAttribute(SubmitEvent.prototype, "agentInvoked", function (this: SubmitEvent) {
    return !!claim(this);
  });
  Object.assign(SubmitEvent.prototype, {
    respondWith(this: SubmitEvent, response: unknown): void {
      const answer = claim(this);
      if (!answer) throw domError("respondWith needs a submit event whose agentInvoked is true.");
      if (!this.defaultPrevented) throw domError("Call preventDefault before respondWith.");
      answer.response = Promise.resolve(response);
      answer.response.catch(() => {});
    },
  });
}

export const cancelFormRun = (form: HTMLFormElement, reason: string): void => waiting.get(form)?.cancel(reason);

/** Stock Chrome has no `:tool-form-active`. An animation draws the outline with no style for a CSP to refuse. */
function mark(element: Element, attribute: string, until: AbortSignal): void {
  const { setAttribute, removeAttribute, animate } = Element.prototype;
  setAttribute.call(element, attribute, "");
  const outline = animate.call(element, { outline: "2px dashed #4f6bed", outlineOffset: "2px" }, { fill: "forwards" });
  until.addEventListener("abort", () => {
    removeAttribute.call(element, attribute);
    outline.cancel();
  });
}

export function runForm(form: HTMLFormElement, name: string, args: Arguments, run: Run): Promise<unknown> {
  const root = formMember(form, "getRootNode")() as Document | ShadowRoot;
  // `elements` leaves out image buttons.
  const buttons = (): Control[] =>
    [...root.querySelectorAll<Control>("button,input")].filter(
      (control) => control.form === form && /^(submit|image)$/.test(control.type),
    );
  const automatic = formMember(form, "hasAttribute")("toolautosubmit");
  if (!automatic && !buttons().length) throw new Error("A form without toolautosubmit needs a submit button.");
  cancelFormRun(form, "A later call filled the form again. This one was not submitted.");
  fillForm(form, args);

  return new Promise((resolve, reject) => {
    const wait = new AbortController();
    const { signal } = wait;
    const fail = (reason: string): void => {
      if (signal.aborted) return;
      wait.abort();
      reject(new Error(reason));
    };
    const cancel = (reason: string): void => {
      fail(reason);
      fireFormEvent("toolcancel", name);
    };
    const submitted = async (event: SubmitEvent): Promise<void> => {
      const answer: { response?: Promise<unknown> } = {};
      agentEvents.set(event, answer);
      wait.abort();
      run.progress({});
      await nextTask();
      if (answer.response) resolve(answer.response);
      else if (event.defaultPrevented) resolve(FORM_UNANSWERED);
      else resolve(run.navigating());
    };
    waiting.set(form, { submitted, cancel });
    signal.addEventListener("abort", () => waiting.delete(form));
    run.signal.addEventListener("abort", () => cancel("The call was cancelled."));
    root.addEventListener("submit", (event) => claim(event as SubmitEvent), { capture: true, signal });
    root.addEventListener("reset", (event) => event.target === form && cancel("The form was reset, not submitted."), {
      capture: true,
      signal,
    });

    // Frameworks render the new values in a later task, and may only then enable the button.
    void nextTask().then(() => {
      if (signal.aborted) return;
      const button = buttons().find((control) => !control.matches(":disabled"));
      if (automatic) {
        formMember(form, "requestSubmit")(button);
        const invalid = ([...formMember(form, "elements")] as Control[]).filter(
          (control) => control.willValidate && !control.validity.valid,
        );
        fail(`The form was not submitted. ${invalid.map((it) => `${it.name}: ${it.validationMessage}`).join(" ")}`);
      } else {
        mark(form, "data-tool-form-active", signal);
        if (button) mark(button, "data-tool-submit-active", signal);
        button?.focus();
        run.progress(FORM_WAITS);
      }
      fireFormEvent("toolactivated", name);
    });
  });
}
