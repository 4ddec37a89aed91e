import { type Wrapped, wrap } from "../../../shared/storage/format";
import { interrupted } from "../../chat/edits";
import { CHAT_FORMAT, type Chat } from "../../chat/format";
import { addChats, chatIds, getChat, listChats, removeChats } from "../../chat/storage/database";
import { COPY_MARK } from "../comparer";
import { type Part, unwrapEach } from "../part";
import { withPlainAddresses } from "../secrets";
import { mergeRows, type Table, whyUnreadable } from "./rows";

/** A failure can quote the model's address. */
function withPlainStatus(chat: Chat): Chat {
  const { status } = chat;
  return status.kind === "failed"
    ? { ...chat, status: { ...status, message: withPlainAddresses(status.message) } }
    : chat;
}

const CHATS: Table<Chat> = {
  ids: chatIds,
  load: getChat,
  idOf: ({ id }) => id,
  contentOf({ messages }, beside) {
    // An answer that the backup caught halfway is the same answer as the finished one.
    const halfway = beside.status.kind === "running" ? beside.messages.at(-1)?.id : undefined;
    const wasEmpty = halfway && beside.messages.length > interrupted(beside).messages.length;
    return messages.flatMap((message): unknown[] => {
      if (message.id !== halfway) return [message];
      return wasEmpty ? [] : [halfway];
    });
  },
  copyOf: (chat, id) => ({ ...chat, id, title: `${chat.title} (${COPY_MARK})` }),
  add: (chats) => addChats(chats.map((chat) => (chat.status.kind === "running" ? interrupted(chat) : chat))),
  remove: removeChats,
};

export const chatsPart: Part = {
  id: "chats",
  title: "Chats",
  tables: ["heads", "messages"],
  async save({ note }) {
    const { heads } = await listChats();
    const rows: Wrapped[] = [];
    for (const id of await chatIds()) {
      try {
        const chat = await getChat(id);
        if (chat) rows.push(wrap(CHAT_FORMAT, withPlainStatus(chat)));
      } catch (error) {
        const title = heads.find((head) => head.id === id)?.title;
        note(`${title ? `The chat “${title}”` : "A chat"} is left out, because ${whyUnreadable(error)}.`);
      }
    }
    return rows;
  },
  read(saved) {
    const chats = unwrapEach(CHAT_FORMAT, saved);
    return (pending) => mergeRows(CHATS, chats, pending);
  },
};
