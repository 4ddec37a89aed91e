import { Pencil } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import type { Session } from "../../lib/screens/chat/answer/session";
import type { UserMessage } from "../../lib/screens/chat/format";
import { Button, IconButton } from "../ui/Button";
import { CopyButton } from "../ui/CopyButton";
import { TextArea } from "../ui/fields";
import { pressed } from "../ui/hooks";
import { LongText } from "../ui/LongText";
import { Attachments } from "./Attachments";

interface UserBubbleProps {
  session: Session;
  message: UserMessage;
  /** Nothing can be resent while the chat is answering. */
  locked: boolean;
}

function Editor({ session, message, locked, onClose }: UserBubbleProps & { onClose(): void }): ReactNode {
  const [text, setText] = useState(message.text);
  const { attachments, id, tab } = message;
  const canSend = !locked && (text.trim() !== "" || attachments.length > 0);

  function resend(): void {
    if (canSend)
      void session.send({ text: text.trim(), attachments, origins: [], tab }, { replacing: id, onTaken: onClose });
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (pressed(event, "Escape")) onClose();
    if (!pressed(event, "Enter") || event.shiftKey) return;
    event.preventDefault();
    resend();
  }
  return (
    <div className="flex w-full flex-col gap-2 pb-3">
      <TextArea
        autoFocus
        aria-label="New wording"
        dir="auto"
        value={text}
        onFocus={({ target }) => target.setSelectionRange(text.length, text.length)}
        onChange={({ target }) => setText(target.value)}
        onKeyDown={onKeyDown}
      />
      <p className="text-muted text-xs">This replaces all that follows. What tools have already done is not undone.</p>
      <div className="flex justify-end gap-2">
        <Button small variant="quiet" onClick={onClose}>
          Cancel
        </Button>
        <Button small variant="primary" disabled={!canSend} onClick={resend}>
          Resend
        </Button>
      </div>
    </div>
  );
}

export function UserBubble(props: UserBubbleProps): ReactNode {
  const { message, locked } = props;
  const [editing, setEditing] = useState(false);
  return (
    <div className="group -mb-2 flex flex-col items-end gap-1">
      <span className="sr-only">You said:</span>
      <Attachments attachments={message.attachments} />
      {editing ? (
        <Editor {...props} onClose={() => setEditing(false)} />
      ) : (
        <>
          {message.text && (
            <p className="max-w-[88%] rounded-2xl rounded-br-md bg-accent-soft px-3 py-2">
              <LongText text={message.text} first={2000} className="block [unicode-bidi:plaintext]" />
            </p>
          )}
          <div className="-mt-1 flex opacity-0 focus-within:opacity-100 group-hover:opacity-100 pointer-coarse:opacity-100">
            <CopyButton label="Copy what you said" text={message.text} />
            <IconButton icon={Pencil} label="Edit" disabled={locked} onClick={() => setEditing(true)} />
          </div>
        </>
      )}
    </div>
  );
}
