import { FlaskConical } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Chat, Message } from "../../lib/screens/chat/format";
import { messageOf } from "../../lib/shared/util/errors";
import { Button } from "../ui/Button";

/** The item in a turn's menu that saves it as an eval case. */
export function SaveAsCase({ chat, turn }: { chat: () => Chat; turn: Message[] }): ReactNode {
  const [saving, setSaving] = useState<{ isSaved?: boolean; error?: string }>();
  function save(): void {
    // A second press would only make a copy.
    if (saving && !saving.error) return;
    setSaving({});
    import("../../lib/screens/evals/from-chat")
      .then(({ saveTurn }) => saveTurn(chat(), turn))
      .then(
        () => setSaving({ isSaved: true }),
        (error) => setSaving({ error: messageOf(error) }),
      );
  }
  return (
    <>
      <Button small variant="quiet" icon={FlaskConical} onClick={save}>
        Save as eval case
      </Button>
      <span aria-live="polite" className={`block px-2.5 text-xs ${saving?.error ? "text-danger" : "text-muted"}`}>
        {saving?.error}
        {saving?.isSaved && (
          <a href="/inspector.html#evaluate" target="_blank" rel="noreferrer" className="text-accent underline">
            Saved to “From chats”
          </a>
        )}
      </span>
    </>
  );
}
