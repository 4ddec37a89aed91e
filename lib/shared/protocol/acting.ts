import type { MessageKind } from "../calls/message-kind";

/** What the worker asks of a page in order to act on it. The input itself comes through the debugger. */

/** In CSS pixels, from the top left of the window of the document that was asked. */
export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** Why a person couldn't do it either. */
export interface Obstacle {
  obstacle: string;
  /** The same for a person, where that names roles. */
  plainly?: string;
  /** What a model can do about it. */
  advice?: string;
}

/** An element of the document that was asked, or another site's frame in it. `ref` is valid for `Actor` only. */
export type Spot = { ref: string } | { frame: string; point?: Point };

export interface ElementReport {
  /** The element, as its line in a snapshot begins. */
  element: string;
  name: string;
  isSecret: boolean;
  /** The URLs that activating it would request. */
  leadsTo: string[];
  /** Of the form that it would send. */
  form?: FormFacts;
}

export interface FormFacts {
  holdsCardNumber: boolean;
  toolName?: string;
}

/** A submit that waits in the page for the person's approval. */
export type HeldSubmit = Required<Pick<ElementReport, "leadsTo" | "form">>;

/** The event that stands for a call of `form.submit()`. Cancelling it keeps the form from being sent. */
export const SCRIPTED_SUBMIT = "tabwire-submit";

/** How an element is activated. Enter in a field sends its form, which a click on it doesn't. */
export type Activation = "click" | "enter" | "none";

/** What was seen between `begin` and `end`. */
export interface ActionRecord {
  /** A link or form that was held back, since its site wasn't judged. */
  held?: string;
  /** The URL of a link to a new tab, which wasn't followed. */
  opens?: string;
  /** The links with a `download` attribute that were followed. */
  downloads?: { url: string; name: string }[];
  submission?: Submission;
  /** The page added, removed or reworded something. */
  hasNewContent?: boolean;
  changedAt?: number;
}

export interface Submission {
  /** A form's `submit` event was fired. */
  hasSubmitted: boolean;
  /** Text was entered, and nothing more was done. */
  isTyping: boolean;
  /** What the browser's own validation says of the fields for which it held the form back. */
  invalid: string[];
  /** The form was emptied, as many are once they are saved. */
  wasCleared: boolean;
}

/** An error or a notice that a page shows. */
export interface PageMessage {
  text: string;
  kind: MessageKind;
  isInForm: boolean;
  /** The text is Tabwire's, for a field that is only marked as invalid. */
  isFieldMark?: true;
  /** Changes when the message is drawn again. */
  id: number;
}

/** How a page stands before an action, to tell afterwards what is new. */
export interface Baseline {
  messages: PageMessage[];
  /** The addresses that it asks for by itself, each with the status of its last answer. */
  polled: Record<string, number>;
  /** A script opened it, so a script may close it. */
  isPopUp: boolean;
}

/** The actor holds a port of this name open while its page shows Chrome's print dialog. */
export const PRINTING_PORT = "printing";

/**
 * How a field takes a value: it `has` it, a `click` toggles it, a `script` sets it since no key can, or it takes
 * `text` at once, a `paste`, `keys` one by one, or `arrows` that step it. In a `list` that the page draws an option
 * is clicked, and so it is after the text of a `search`.
 */
export type FillWay = "has" | "click" | "script" | "text" | "paste" | "keys" | "arrows" | "list" | "search";

/** `found` is to be clicked, and `chosen` needn't be. `offered` comes with the other two. */
export interface OptionSearch {
  state: "found" | "chosen" | "missing" | "several";
  offered?: string[];
}

/** What a key is, as far as it may move the focus. A `command` is one that isn't part of a text. */
export type KeyKind = "text" | "tab" | "enter" | "command";
export type FocusState = "kept" | "moved" | "foreign";

export interface ScriptedKey {
  key: string;
  code: string;
  keyCode: number;
  text?: string;
  modifiers: string[];
}

export type Direction = "up" | "down" | "left" | "right";

export interface FilePayload {
  name: string;
  mimeType: string;
  base64: string;
}

/** Those that take a reference give null for a stale one. Those that take none work on the element of `begin`. */
export interface Actor {
  describe(ref: string, activation: Activation): ElementReport | null;
  spotAt(point: Point): Spot | Obstacle;
  focusedSpot(): Spot;
  /** Until `end`, holds back new tabs, and any link or form that leads to none of `origins`. */
  begin(ref: string, activation: Activation, origins: string[] | null): ElementReport | null;
  end(): ActionRecord;
  baseline(): Baseline;
  messages(): PageMessage[];
  /** Resolves once the page has stopped changing. If nothing has changed, it waits `patienceMs` for something to. */
  settle(patienceMs: number): Promise<true>;

  /** Holds back the submit of a form that has a card number or is one of these tools. Null ends that. */
  watchSubmits(riskyTools: string[] | null): true;
  heldSubmit(): Promise<HeldSubmit | null>;
  /** False if the form is no longer as it was. */
  sendHeldSubmit(): boolean;

  /** Scrolls to the element, and finds a point where the mouse would meet it. A `ref` is where a drag ends. */
  pointOn(ref: string | null): Promise<Point | Obstacle | null>;
  /** Where a point of another site's frame is in this document. */
  pointThrough(frame: string, point: Point): Promise<Point | Obstacle | null>;
  /** Whether the mouse has come to the element. From then on, a press that lands elsewhere is stopped. */
  expectPress(): boolean;
  /** Null if no press was heard. */
  checkPress(): true | Obstacle | null;
  obstacleToClick(): Obstacle | null;
  clickByScript(): true;
  releaseMouseByScript(): true;

  focus(selectsAll: boolean): true | Obstacle;
  /** Whether the focus is still where the keys are meant to go. To be asked before each. */
  expectKey(kind: KeyKind): Promise<FocusState>;
  lastKey(): "arrived" | "held back" | "unheard";
  /** False if neither the page nor a script can act on that key. */
  pressByScript(key: ScriptedKey): boolean;
  /** Resolves at the next frame, when the page has heard of the input so far. */
  caughtUp(): Promise<true>;
  /** These two turn the mouse's aim to a part of a drop-down. False if the list is open already. */
  aimAtOpener(): boolean;
  aimAtOption(label: string, patienceMs: number): Promise<OptionSearch>;
  /** False if the open list has no box that filters it. */
  focusSearchBox(): boolean;
  planFill(value: string): FillWay | Obstacle;
  fillByScript(value: string): true | Obstacle;
  /** Compares the field with `value`. A secret's own value is never given. */
  readBack(value: string): { fits: boolean; holds?: string };
  paste(value: string): true;
  /** Has the page take the value, as it would if the field were left. */
  commit(): true;
  /** A sentence for the reply, if the field doesn't hold `text` as it was given or waits for a choice. */
  caveatAfter(text: string): string | null;
  /** Whether typing there may bring up suggestions. If so, `settle` waits for a further change. */
  expectSuggestions(): boolean;

  /** Null where no box can scroll that way by script, as in a map or a canvas. */
  scroll(direction: Direction, isAimed: boolean): { moved: boolean; more: string } | null;
  /** False if the element has no file field. */
  attachFile(file: FilePayload): boolean | Obstacle;
  /** Whether the page took the file. */
  dropFile(file: FilePayload): boolean;
  /** Some bytes of a file that the page has made to download, with the size and type of the whole. */
  downloadPart(key: string, start: number, end: number): Promise<{ base64: string; size: number; type: string } | null>;
  /** Whether a form was posted since the last action began. */
  hasPosted(): boolean;

  /** The window's size, the element's box, and the boxes that a picture may have to leave out. */
  boxes(ref: string | null): Promise<{ view: Box; element?: Box; secrets: Box[]; frames: Record<string, Box> } | null>;
  /** Outlines an element, and shows that an agent is at work in the tab. */
  mark(ref: string | null, ms: number): true;
  unmark(): Promise<true>;
}

export type ActorHost = typeof globalThis & { tabwireActor?: Actor };
