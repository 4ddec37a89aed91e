import { z } from "zod";
import { MAX_NOTE_LENGTH, SAVE_NOTE_TOOL, savedNotes, withNote } from "../../../data/notes/stored";
import { revoked } from "../../hub/permit";
import type { Target } from "../../hub/source";
import { defineTool, NO_SITE, ToolReply } from "../../tools/tool";
import { WebUrl } from "../../tools/url-target";

const originOf = (url: string | undefined): string => (url ? new URL(url).origin : "");

export const saveNote = defineTool({
  name: SAVE_NOTE_TOOL,
  description:
    "Remembers a preference of the person's, or how a site works, for later conversations. The person is asked every time.",
  input: z.object({
    text: z.string().trim().min(1).max(MAX_NOTE_LENGTH).describe(`At most ${MAX_NOTE_LENGTH} characters.`),
    origin: WebUrl.optional().describe("The site that it is about, such as https://example.com."),
  }),
  async aim({ origin: url }, { call }): Promise<Target> {
    const origin = originOf(url);
    if (origin && !call.sees(origin)) throw revoked();
    return {
      // Nothing goes to the site, so allowing this must clear no data for it.
      ...NO_SITE,
      tool: SAVE_NOTE_TOOL,
      act: {
        verb: origin ? `Remember this about ${new URL(origin).host}` : "Remember this in every chat",
        // The heading has named the site.
        kept: { steps: 0, arguments: ["origin"] },
      },
      // A page could dictate a note, which would then speak in every later chat.
      limit: "once",
      readOnly: false,
    };
  },
  async run({ text, origin: url }, { call }) {
    await savedNotes.change((list) => {
      call.markSent();
      return withNote(list, { text, origin: originOf(url) });
    });
    return new ToolReply("Saved. The person can change it under Options › Notes.", `Remembered “${text}”`);
  },
});
