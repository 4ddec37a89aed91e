import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import type { ModelMessage } from "ai";
import type { Note } from "../../../data/notes/stored";
import { SAVE_NOTE_TOOL } from "../../../data/notes/stored";
import { SAVED_NOTES_KEY, sourceOf } from "../../../shared/protocol/contract";
import { shorten } from "../../../shared/util/format";
import { tokensInText } from "../../../shared/util/tokens";
import type { Chat } from "../format";
import type { Budget } from "./budget";
import { roomForNotes } from "./instructions";

const INTRO = "[Notes that the person keeps for you from earlier chats. One with a site holds only on that site.]";

/** Where the chat works: the sites whose tools it is sent, those that it has read, and those that it was asked from. */
function sitesOfChat({ read, messages }: Chat, offered: Tool[]): Set<string | undefined> {
  const asked = messages.map((message) => (message.kind === "user" ? message.tab?.origin : undefined));
  return new Set([...offered.map((tool) => sourceOf(tool)?.origin), ...read, ...asked]);
}

/** The saved notes that hold in this chat, as a message before its first. The hub has left out hidden sites' notes. */
export function savedNotesMessage(chat: Chat, offered: Tool[], listed: Tool[], budget: Budget): ModelMessage[] {
  const sites = sitesOfChat(chat, offered);
  const lines = listed
    .flatMap((tool) => (tool.name === SAVE_NOTE_TOOL && (tool._meta?.[SAVED_NOTES_KEY] as Note[])) || [])
    .filter(({ origin }) => !origin || sites.has(origin))
    // On one line, a site's note can't pass for a second note that holds everywhere.
    .map(({ origin, text }) => `- ${origin && `On ${origin}: `}${text.replace(/\s+/g, " ")}`);
  if (!lines.length) return [];
  const share = roomForNotes(budget) / tokensInText(lines.join("\n"));
  const fitted = lines.map((line) => shorten(line, Math.ceil(line.length * share)));
  return [{ role: "user", content: [{ type: "text", text: [INTRO, ...fitted].join("\n") }] }];
}
