import { fireFormEvent, nextTask } from "../events";
import type { Arguments, Run } from "../tool";
import { fillForm } from "./fill";
import { FORM_UNANSWERED, FORM_WAITS } from "./run";
import { formMember } from "./schema";

export function findForm(name: string, root: Document | ShadowRoot = document): HTMLFormElement | undefined {
  const form = root.querySelector<HTMLFormElement>(`form[toolname="${CSS.escape(name)}"]`);
  if (form) return form;
  for (const { shadowRoot } of root.querySelectorAll("*")) {
    const inner = shadowRoot && findForm(name, shadowRoot);
    if (inner) return inner;
  }
  return undefined;
}

/**
 * Has the browser run a form, and keeps the page's own answer. Chromium hides the reason of a rejection,
 * and reports a failure for a submitted form that the page then resets, changes or leaves unanswered.
 */
export async function runNativeForm(
  form: HTMLFormElement,
  name: string,
  args: Arguments,
  run: Run,
  execute: () => Promise<unknown>,
): Promise<unknown> {
  try {
    // Chromium ticks checkboxes and radio buttons without the click that React listens for.
    fillForm(form, args);
  } catch {
    // The browser has the last word on what fits.
  }
  await nextTask();

  let answer: unknown;
  const done = new AbortController();
  const on = (type: string, act: (event: Event) => void): void =>
    formMember(form, "getRootNode")().addEventListener(type, (event) => event.target === form && act(event), {
      capture: true,
      signal: done.signal,
    });
  on("reset", () => answer || fireFormEvent("toolcancel", name));
  on("submit", (given) => {
    const event = given as Event & { agentInvoked: boolean; respondWith(response: unknown): void };
    const { agentInvoked, respondWith } = event;
    if (!agentInvoked) return;
    run.progress({});
    answer = FORM_UNANSWERED;
    event.respondWith = (response) => {
      respondWith.call(event, response);
      answer = Promise.resolve(response);
    };
  });
  if (!formMember(form, "hasAttribute")("toolautosubmit")) run.progress(FORM_WAITS);
  return execute()
    .catch((error: unknown) => answer ?? Promise.reject(error))
    .finally(() => done.abort());
}
