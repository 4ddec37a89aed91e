import { HubError } from "../../../shared/calls/errors";
import type { ToolContext } from "../../hub/hub";
import { refuseIfDialogIsOpen } from "../../tools/dialogs";
import type { TabTarget } from "../../tools/tab-target";
import { sessionOf } from "../debugger/session";
import { framesIn } from "./frames";
import { inPage } from "./in-page";
import { locate } from "./locate";
import { aimAtPage, findOrDefer, inDocument } from "./target";
import { DialogOpened, TabWork } from "./work";

/** A page that was hidden draws what it had put off, once the debugger has made it visible. */
const FIRST_DRAWING_MS = 150;

export interface ReadingTarget extends TabTarget {
  /** The part to read, in this target's document. Throws why it wasn't found. */
  part(): string | undefined;
}

/** Reading a page, or one part of it. A frame's reference makes it a reading of that frame's site. */
export async function aimAtReading(
  tool: string,
  {
    tabId,
    ref,
    near,
    ...others
  }: { tabId?: number; ref?: string; near?: string; page?: number; query?: string; text?: string },
  context: ToolContext,
): Promise<ReadingTarget> {
  const hasArguments =
    [tabId, ref, others.query, others.text].some((given) => given !== undefined) || (others.page ?? 1) > 1;
  const top = { ...(await aimAtPage(tool, tabId, context)), hasArguments };
  if (!ref || top.load) return { ...top, part: () => ref };
  const located = await findOrDefer(top, context, () => locate(top, { ref, near }, context));
  if (located instanceof HubError) {
    const part = (): never => {
      throw located;
    };
    return { ...top, part };
  }
  const report = await inPage(located.document, "describe", located.ref, "none");
  const frames = report?.element.startsWith("frame") ? await framesIn(located.document, context) : [];
  const frame = frames.find(({ parent }) => parent?.ref === located.ref);
  return { ...inDocument(top, frame ?? located.document), part: () => (frame ? undefined : located.ref) };
}

export function whileReading<Result>(
  aim: TabTarget,
  { call }: ToolContext,
  attaches: boolean,
  read: (work: TabWork) => Promise<Result>,
): Promise<Result> {
  refuseIfDialogIsOpen(aim.tabId);
  const wasAttached = !!sessionOf(aim.tabId);
  return TabWork.run(call, aim.tabId, attaches || wasAttached, async (work) => {
    if (work.session && !wasAttached) await work.pause(FIRST_DRAWING_MS);
    return read(work);
  }).catch((error: unknown) => {
    if (error instanceof DialogOpened) refuseIfDialogIsOpen(aim.tabId);
    throw error;
  });
}
