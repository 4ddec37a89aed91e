import * as z from "./zod";

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found as Found;
}

/** Makes an element. Strings become text nodes, so what a person or an agent wrote is never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Redraws a list. The keyboard's focus stays on the control with the same id. */
export function redraw(list: HTMLElement, children: Node[]): void {
  const focused = list.contains(document.activeElement) && document.activeElement?.id;
  list.replaceChildren(...children);
  if (focused) document.getElementById(focused)?.focus();
}

export const field = (form: HTMLFormElement, name: string): HTMLInputElement =>
  form.elements.namedItem(name) as HTMLInputElement;

export const valuesOf = (form: HTMLFormElement): Record<string, unknown> => Object.fromEntries(new FormData(form));

/** Parses input, with an error that names each wrong field. */
export function parseInput<Input>(schema: z.ZodType<Input>, input: unknown): Input {
  const parsed = schema.safeParse(input);
  if (!parsed.success) throw new Error(z.prettifyError(parsed.error));
  return parsed.data;
}

/** Does what a person asked for, and shows in `alert` why it failed if it did. */
export function attempt(alert: HTMLElement, action: () => unknown): void {
  alert.textContent = "";
  try {
    action();
  } catch (error) {
    alert.textContent = (error as Error).message;
  }
}
