import { parseInput, valuesOf } from "../common/dom";
import type * as z from "../common/zod";

/** A browser with no WebMCP has neither member. */
interface ToolSubmitEvent extends SubmitEvent {
  agentInvoked?: boolean;
  respondWith?(answer: Promise<unknown>): void;
}

/** One handler for people and agents: the page shows the outcome, and an agent gets it as its tool's result. */
export function handleForm<Input>(
  form: HTMLFormElement,
  alert: HTMLElement,
  schema: z.ZodType<Input>,
  act: (input: Input) => unknown,
): void {
  form.addEventListener("submit", (event: ToolSubmitEvent) => {
    event.preventDefault();
    alert.textContent = "";
    const outcome = new Promise((resolve) => resolve(act(parseInput(schema, valuesOf(form)))));
    // Native WebMCP hides why a promise was rejected, so a failure is answered with an error result.
    const answer = outcome.catch(({ message }: Error) => {
      alert.textContent = message;
      return { isError: true, content: [{ type: "text", text: message }] };
    });
    if (event.agentInvoked) event.respondWith?.(answer);
  });
}
