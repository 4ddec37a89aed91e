import { HubError } from "../../../shared/calls/errors";
import { isRisky } from "../../../shared/policy/decide";
import type { Activation, ElementReport } from "../../../shared/protocol/acting";
import { PERSON_WAIT_MS } from "../../../shared/protocol/limits";
import { isReference } from "../../../shared/protocol/reader";
import { webOriginOf } from "../../../shared/util/web-tabs";
import type { ToolContext } from "../../hub/hub";
import { SENDS_CARD } from "../../hub/targets";
import { toolsOf } from "../../tools/arrival";
import { mayRead } from "../../tools/reach";
import { aimAtTab, type TabTarget } from "../../tools/tab-target";
import { wasCancelled } from "../debugger/session";
import { inPage, isThere, type PageDocument, staleReference } from "./in-page";
import { type Located, locate, type Place } from "./locate";

/** A call on one element, judged as a tool of the site whose document holds it. */
export interface ElementTarget extends TabTarget {
  /** Throws why the element wasn't found. That may quote the page, so it waits until the call is permitted. */
  found(): Located & { report: ElementReport };
  activation: Activation;
  /** What is typed there stays out of the log. An element that wasn't found may be such a field too. */
  takesSecret: boolean;
  /** Whether the client may hear of the page around the element's frame. */
  mayReadTop: boolean;
  /** The markup shows that it sends a form which is always asked about, so the call's own approval covers that. */
  asksForForm?: boolean;
}

interface ActionRequest {
  tool: string;
  /** What the approval leads with, such as "Click". */
  verb: string;
  tabId: number | undefined;
  place: Place;
  activation?: Activation;
}

export const otherOrigins = ({ leadsTo }: Pick<ElementReport, "leadsTo">, own: string): string[] =>
  [...new Set(leadsTo.flatMap((url) => webOriginOf(url) ?? []))].filter((origin) => origin !== own);

/** What every call that works a tab has, whatever it does there. */
export async function asPageAction<Aim extends TabTarget>(aim: Aim): Promise<Aim> {
  const limit = (await wasCancelled()) ? "once" : undefined;
  return { ...aim, readOnly: false, onlyReads: false, hasArguments: true, isPageAction: true, limit };
}

/** Binds a call to the tab's document. `readOnly` then says whether that may be read unasked. */
export const aimAtPage = (tool: string, tabId: number | undefined, context: ToolContext): Promise<TabTarget> =>
  aimAtTab(tabId, context, { tool, readOnly: "reading", hasArguments: true });

/** Makes a target that of a frame's site, where `document` is one. */
export function inDocument(top: TabTarget, document: PageDocument): TabTarget {
  if (!document.parent) return top;
  return {
    ...top,
    ...document,
    topOrigin: top.origin,
    readOnly: top.readOnly && document.origin === top.origin,
    isUnchanged: async () => (await top.isUnchanged()) && isThere(document),
  };
}

/** A failure to find something tells of the page, so a client that may not read it hears only once it is permitted. */
export async function findOrDefer<Found>(
  top: TabTarget,
  context: ToolContext,
  find: () => Promise<Found>,
): Promise<Found | HubError> {
  try {
    return await find();
  } catch (error) {
    const tellsOfPage = error instanceof HubError && /^(element_not_found|ambiguous_element)$/.test(error.code);
    if (tellsOfPage && !top.readOnly && !mayRead(top.origin, context)) return error;
    if (tellsOfPage) context.call.noteRead(top.origin);
    throw error;
  }
}

export const riskyToolsOf = (tabId: number, context: ToolContext): string[] =>
  toolsOf(tabId, context).flatMap(({ item, definition }) => (isRisky(definition) ? item.name : []));

export function reasonToAsk(
  { form }: Pick<ElementReport, "form">,
  tabId: number,
  context: ToolContext,
): string | undefined {
  if (form?.holdsCardNumber) return SENDS_CARD;
  const isRiskyTool = form?.toolName && riskyToolsOf(tabId, context).includes(form.toolName);
  return isRiskyTool ? "This sends a form that the site marks as consequential." : undefined;
}

/** A reference means nothing to the person, so the approval gets the element's role and name, and where it leads. */
export async function aimAtElement(request: ActionRequest, context: ToolContext): Promise<ElementTarget> {
  const { tool, verb, place, activation = "none" } = request;
  const top = await aimAtPage(tool, request.tabId, context);
  const given = typeof place === "object" && "ref" in place ? place.ref : undefined;
  // References end with their document, so loading a discarded tab would not help.
  if (top.load && !top.isFrozen && given && isReference(given)) throw staleReference(given);
  const base = { activation, mayReadTop: top.readOnly || mayRead(top.origin, context) };
  const located = top.load ? staleReference("") : await findOrDefer(top, context, () => locate(top, place, context));
  if (located instanceof HubError) {
    const found = (): never => {
      throw located;
    };
    return asPageAction({ ...top, ...base, act: { verb, element: given }, takesSecret: true, found });
  }

  const { document, ref } = located;
  const report = await inPage(document, "describe", ref, activation);
  if (!report) throw staleReference(ref);
  const alwaysAsks = reasonToAsk(report, top.tabId, context);
  return asPageAction({
    ...inDocument(top, document),
    ...base,
    act: { verb, element: report.element, isSecret: report.isSecret || undefined },
    takesSecret: report.isSecret,
    destinations: otherOrigins(report, document.origin),
    alwaysAsks,
    asksForForm: !!alwaysAsks,
    found: () => ({ ...located, report }),
    locatorOf: (other) => inPage(document, "locator", other).catch(() => null),
    inBanner: () => inPage(document, "inBanner", ref).catch(() => null),
    whileAsking() {
      inPage(document, "mark", ref, PERSON_WAIT_MS).catch(() => {});
      return () => void inPage(document, "unmark").catch(() => {});
    },
  });
}
