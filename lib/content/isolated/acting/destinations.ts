import type { Activation, ElementReport, FormFacts } from "../../../shared/protocol/acting";
import { ancestorsOf } from "../reader/geometry";
import { is, membersOf } from "../reader/tree";
import { holdsCardNumber } from "./cards";

/** Where an element's scripts last tried to go, which its markup doesn't tell. */
const heldBack = new WeakMap<Element, string>();

const fieldsOf = (form: HTMLFormElement): HTMLInputElement[] => [...membersOf(form).elements] as HTMLInputElement[];

const isSubmitter = ({ type }: { type: string }): boolean => type === "submit" || type === "image";

function linkDestinations(element: HTMLElement): string[] {
  if (!is(element, "a") && !is(element, "area")) return [];
  const href = element.getAttribute("href") ?? element.getAttributeNS("http://www.w3.org/1999/xlink", "href");
  const pings = element.getAttribute("ping")?.match(/\S+/g) ?? [];
  return href === null ? [] : [href, ...pings].flatMap((url) => URL.parse(url, element.baseURI)?.href ?? []);
}

/** The form that activating this very element would send, and where to. */
function submissionOf(element: HTMLElement, activation: Activation): { form: HTMLFormElement; urls: string[] }[] {
  const control = is(element, "label") ? element.control : element;
  if (!control || !(is(control, "button") || is(control, "input")) || !control.form) return [];
  const { form } = control;
  const isImplicit = activation === "enter" && is(control, "input") && !isSubmitter(control);
  if (!isSubmitter(control) && !isImplicit) return [];
  const submitter = isImplicit ? fieldsOf(form).find(isSubmitter) : control;
  return [{ form, urls: destinationsOfForm(form, submitter) }];
}

export function destinationsOfForm(form: HTMLFormElement, submitter?: HTMLElement | null): string[] {
  const button = submitter as HTMLButtonElement | null | undefined;
  if ((button?.formMethod || membersOf(form).method) === "dialog") return [];
  return [button?.hasAttribute("formaction") ? button.formAction : membersOf(form).action];
}

export const factsOfForm = (form: HTMLFormElement): FormFacts => ({
  holdsCardNumber: holdsCardNumber(form),
  toolName: membersOf(form).getAttribute("toolname") ?? undefined,
});

/** What activating the element would request, through any link or button that it is part of. */
export function effectsOf(element: HTMLElement, activation: Activation): Pick<ElementReport, "leadsTo" | "form"> {
  const path =
    activation === "none" ? [] : ancestorsOf(element).filter((it) => it.ownerDocument === element.ownerDocument);
  const submissions = path.flatMap((part) => submissionOf(part, activation));
  const held = heldBack.get(element);
  const leadsTo = [
    ...(held ? [held] : []),
    ...path.flatMap(linkDestinations),
    ...submissions.flatMap(({ urls }) => urls),
  ];
  const form = submissions[0]?.form;
  return form ? { leadsTo, form: factsOfForm(form) } : { leadsTo };
}

/** This window's and those of its frames of the same origin, any of which a link or form may target. */
function navigationsIn(view: Window): Navigation[] {
  const frames = Array.from({ length: view.length }, (_, index) => view[index] as Window);
  // Another origin's window shows no prototype.
  return [...(Object.getPrototypeOf(view) ? [view.navigation] : []), ...frames.flatMap(navigationsIn)];
}

/** The origins that the action under way may lead to. */
let inReach: string[] = [];

/** Adds where a form goes that the person has approved since the action began. */
export function letThrough(urls: string[]): void {
  inReach.push(...urls.flatMap((url) => URL.parse(url)?.origin ?? []));
}

/** Handlers can change a link or send a form at the last moment, so this looks at the navigation itself. */
export function holdBackOthers(
  element: HTMLElement,
  origins: string[],
  signal: AbortSignal,
  onHeld: (url: string) => void,
): void {
  inReach = [...origins];
  const holdBack = (event: NavigateEvent): void => {
    const { href, origin } = new URL(event.destination.url);
    if (!event.sourceElement || !event.cancelable || !/^https?:/.test(href) || inReach.includes(origin)) return;
    event.preventDefault();
    heldBack.set(element, href);
    onHeld(href);
  };
  for (const navigation of navigationsIn(window)) navigation.addEventListener("navigate", holdBack, { signal });
}
