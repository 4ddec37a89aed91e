import { draft } from "../../lib/screens/chat/composer/draft";
import { TOOL_WRITER, WRITE_TOOLS } from "../../lib/screens/chat/settings/tool-writer";
import { openChat, startChat } from "../../lib/screens/chat/window/open-chat";
import type { ToolsWanted } from "../../lib/screens/client/make-tools";
import { editing } from "../../lib/screens/recipes/editing";
import { poll } from "../../lib/shared/util/time";

const CHAT_OPENS_MS = 5000;

/** Starts a recording, or readies a chat that writes tools. The person sends its first message. */
export async function beginTools({ by, tab }: ToolsWanted, selectScreen: (id: string) => void): Promise<void> {
  selectScreen(by === "recording" ? "recipes" : "chat");
  // A new recording would take the place of the recipe that is being edited.
  if (by === "recording" && editing.get().draft) return;
  if (by === "recording") return (await import("../../lib/screens/recipes/recording")).recordOrSayWhy(tab);
  // The last chat may still be loading, and would then take the new one's place.
  await poll(CHAT_OPENS_MS, () => openChat.get().session);
  startChat();
  openChat.get().session?.amend({ roleId: TOOL_WRITER.id });
  draft.update({ text: draft.get().text || WRITE_TOOLS });
}
