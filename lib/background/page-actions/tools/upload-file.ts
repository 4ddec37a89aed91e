import { z } from "zod";
import type { StoredFile } from "../../../data/files/database";
import { readBlob } from "../../../data/files/database";
import { HubError, invalidArguments } from "../../../shared/calls/errors";
import type { FilePayload } from "../../../shared/protocol/acting";
import { plainName } from "../../../shared/recipes/sentences";
import { messageOf } from "../../../shared/util/errors";
import { within } from "../../../shared/util/time";
import { findFile } from "../../files/store";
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

function sizeOf(base64: string): number {
  try {
    return Uint8Array.fromBase64(base64).length;
  } catch {
    throw invalidArguments([{ path: ["base64"], message: "It is not base64." }]);
  }
}

async function payloadOf({ id, name, mimeType }: StoredFile): Promise<FilePayload> {
  const blob = await readBlob(id).catch((error: unknown) => {
    throw new HubError("invalid_arguments", `${messageOf(error)} Nothing ran.`, { message: messageOf(error) });
  });
  return { name, mimeType, base64: new Uint8Array(await blob.arrayBuffer()).toBase64() };
}

export const UPLOAD_REASON = "This uploads a file.";

export const uploadFile = defineTool({
  name: "upload_file",
  description:
    "Gives a file to a file field, upload button or drop zone. Name alone means an attachment, a download or a read table.",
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
  async aim({ ref, near, name, base64, tabId }, context) {
    const stored = base64 === undefined ? await findFile(context, name) : undefined;
    const file = { name: stored?.name ?? name, size: stored?.size ?? sizeOf(base64 ?? ""), origins: stored?.origins };
    const request = {
      tool: "upload_file",
      verb: "Upload a file to",
      tabId,
      place: { ref, near },
      activation: "click",
    } as const;
    const aim = await aimAtElement(request, context);
    const act = { verb: request.verb, ...aim.act, file };
    return { ...aim, act, stored, alwaysAsks: UPLOAD_REASON, secrets: ["base64"] };
  },
  async run({ name, mimeType, base64 = "" }, context, aim) {
    const content = aim.stored ? await payloadOf(aim.stored) : { name, mimeType: "", base64 };
    const file = { ...content, mimeType: mimeType ?? content.mimeType };
    return perform(aim, context, {
      did: `Gave ${JSON.stringify(file.name)} to`,
      hasFallback: true,
      async act(action) {
        if (!action.work.isDisplaced) action.work.needSession();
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
    });
  },
});
