import { builtIns, on } from "../../built-ins";
import { fireFormEvent, nextTask } from "../../events";
import type { Arguments, ToolCall } from "../../tool";
import { fillForm } from "./fill";
import { FORM_UNANSWERED, FORM_WAITS } from "./run";
import { formMember } from "./schema";

const { AbortController, entries, fromEntries, Promise } = builtIns;

/** Chromium 156 keeps only six digits of a number that it puts in a control, and all of a string. */
const withNumbersAsText = (args: Arguments): Arguments =>
  fromEntries(entries(args).map(([name, value]) => [name, typeof value === "number" ? `${value}` : value]));

/**
 * Has the browser run a form, and keeps the page's own answer. Chromium hides the reason of a rejection,
 * and reports a failure for a submitted form that the page then resets, changes or leaves unanswered.
 */
export async function runNativeForm(
  form: HTMLFormElement,
  name: string,
  args: Arguments,
  run: ToolCall,
  execute: (args: Arguments) => Promise<unknown>,
): Promise<unknown> {
  try {
    // Chromium ticks checkboxes and radio buttons without the click that React listens for.
    fillForm(form, args);
  } catch {
    // Chromium checks the arguments itself, and its verdict counts.
  }
  await nextTask();

  let answer: unknown;
  const done = new AbortController();
  const onForm = (type: string, act: (event: Event) => void): void =>
    on(formMember(form, "getRootNode")(), type, (event) => event.target === form && act(event), {
      capture: true,
      signal: done.signal,
    });
  onForm("reset", () => answer || fireFormEvent("toolcancel", name));
  onForm("submit", (given) => {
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
  return execute(withNumbersAsText(args))
    .catch((error: unknown) => answer ?? Promise.reject(error))
    .finally(() => done.abort());
}
