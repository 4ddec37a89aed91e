import { z } from "zod";
import { HubError, invalidArguments } from "../../../shared/calls/errors";
import type { FilePayload } from "../../../shared/protocol/acting";
import { plainName } from "../../../shared/recipes/sentences";
import { within } from "../../../shared/util/time";
import { defineTool } from "../../tools/tool";
import type { Action } from "../engine/action";
import { perform } from "../engine/perform";
import { aimAtElement } from "../engine/target";
import { dropOn } from "../input/drop";
import { clickWithMouse } from "../input/mouse";
import { ELEMENT, TAB } from "./arguments";

const CHOOSER_MS = 1000;

/** Runs in the page's own world, on a file field that may be in no document. */
function setFile(this: HTMLInputElement, { name, mimeType, base64 }: FilePayload): void {
  const transfer = new DataTransfer();
  transfer.items.add(new File([Uint8Array.fromBase64(base64)], name, { type: mimeType }));
  this.files = transfer.files;
  for (const type of ["input", "change"]) this.dispatchEvent(new Event(type, { bubbles: true }));
}

/** Clicks the element, and gives the file to the field whose chooser that opens. False if none opens. */
async function chooseFile(action: Action, file: FilePayload): Promise<boolean> {
  const { work } = action;
  const chooser = Promise.withResolvers<{ backendNodeId: unknown; child?: string }>();
  work.listen((method, { backendNodeId }, child) => {
    if (method === "Page.fileChooserOpened" && backendNodeId) chooser.resolve({ backendNodeId, child });
  });
  await clickWithMouse(action);
  const opened = await work.step(() => within(CHOOSER_MS, chooser.promise));
  if (!opened) return false;
  action.hasAnsweredChooser = true;
  const { backendNodeId, child } = opened;
  const { object } = await work.send<{ object: { objectId: string } }>("DOM.resolveNode", { backendNodeId }, child);
  const call = { objectId: object.objectId, functionDeclaration: String(setFile), arguments: [{ value: file }] };
  return !(await work.send("Runtime.callFunctionOn", call, child)).exceptionDetails;
}

function checkContent(base64: string | undefined): void {
  try {
    Uint8Array.fromBase64(base64 as string);
  } catch {
    const message = base64 === undefined ? "Give the file's content. No path is read." : "It is not base64.";
    throw invalidArguments([{ path: ["base64"], message }]);
  }
}

export const uploadFile = defineTool({
  name: "upload_file",
  description:
    "Gives a file to a file field, upload button or drop zone. In the chat, name alone means a file that the person attached.",
  input: z.object({
    ...ELEMENT,
    name: z
      .string()
      .min(1)
      .max(255)
      .refine((name) => !/[/\\]/.test(name), "Give the file's name and its content. No path is read."),
    mimeType: z.string().max(255).optional(),
    base64: z.string().optional(),
    ...TAB,
  }),
  async aim({ ref, near, base64, tabId }, context) {
    checkContent(base64);
    const request = {
      tool: "upload_file",
      verb: "Upload a file to",
      tabId,
      place: { ref, near },
      activation: "click",
    } as const;
    return { ...(await aimAtElement(request, context)), alwaysAsks: "This uploads a file.", secrets: ["base64"] };
  },
  run: ({ name, mimeType = "", base64 = "" }, context, aim) =>
    perform(aim, context, {
      did: `Gave ${JSON.stringify(name)} to`,
      hasFallback: true,
      async act(action) {
        if (!action.work.isDisplaced) action.work.needSession();
        const file = { name, mimeType, base64 };
        if (await action.ask("attachFile", file)) return;
        // A button often lies in a drop zone, which may be meant for something else.
        const isButton = /^(button|link|menuitem)\b/.test(action.at.report.element) && action.work.session;
        for (const give of isButton ? [chooseFile, dropOn] : [dropOn, chooseFile]) if (await give(action, file)) return;
        throw new HubError(
          "page_error",
          "The element was clicked, but it opened no file chooser and takes no drop. No file was given.",
          { status: "stopped", message: `${plainName(action.at.report.element)} was clicked, but it takes no file.` },
        );
      },
    }),
});
