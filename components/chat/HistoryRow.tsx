import { Ellipsis } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useRef, useState } from "react";
import { sendErrand } from "../../lib/data/storage/errands";
import { withoutSecrets } from "../../lib/screens/backup/scrub";
import { exportChat } from "../../lib/screens/chat/export/files";
import { amendChat, deleteChat, getChat } from "../../lib/screens/chat/storage/database";
import { takeLeftQueued } from "../../lib/screens/chat/storage/queued";
import type { Found } from "../../lib/screens/chat/storage/search";
import { showChat } from "../../lib/screens/chat/window/open-chat";
import { control } from "../../lib/screens/client/control";
import { Badge } from "../ui/Badge";
import { Button, IconButton } from "../ui/Button";
import { useAttempt } from "../ui/feedback";
import { Input } from "../ui/fields";
import { pressed } from "../ui/hooks";
import { Notice } from "../ui/Notice";

function whenOf(time: number): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, isToday ? { timeStyle: "short" } : { dateStyle: "medium" });
}

type Mode = "closed" | "actions" | "renaming" | "deleting";

export function HistoryRow({
  head,
  excerpt,
  isOpen,
  isRunning,
  onOpened,
}: Found & { isOpen: boolean; isRunning?: boolean; onOpened(): void }): ReactNode {
  const { id, title, updatedAt } = head;
  const [mode, setMode] = useState<Mode>("closed");
  const [name, setName] = useState(title);
  const [problem, attempt] = useAttempt();
  const more = useRef<HTMLButtonElement>(null);

  function finish(work?: Promise<unknown>): void {
    setMode("closed");
    more.current?.focus();
    attempt(work);
  }
  const rename = (): void => finish(name.trim() ? amendChat(id, { title: name.trim() }) : undefined);
  const save = (as: "md" | "json"): void =>
    finish(getChat(id).then(async (chat) => chat && exportChat(await withoutSecrets(chat), as)));
  async function remove(): Promise<void> {
    await deleteChat(id);
    control().forgetChat(id);
    await Promise.all([sendErrand("markSeen", id), takeLeftQueued(id)]);
  }
  const action = (label: string, onClick: () => void): ReactNode => (
    <Button small variant="quiet" onClick={onClick}>
      {label}
    </Button>
  );
  function onKeyDown(event: KeyboardEvent): void {
    const isEnter = pressed(event, "Enter");
    const isEscape = pressed(event, "Escape");
    if (isEnter || isEscape) event.preventDefault();
    if (isEnter) rename();
    if (isEscape) finish();
  }
  return (
    <article aria-label={title} className={`rounded-xl ${isOpen || mode !== "closed" ? "bg-raised" : ""}`}>
      <div className="flex items-center rounded-xl pr-1 hover:bg-hover">
        <button
          type="button"
          aria-current={isOpen}
          className="min-w-0 flex-1 rounded-xl px-3 py-2 text-left"
          onClick={() => showChat(id).then(onOpened)}
        >
          <span dir="auto" className="block truncate font-medium">
            {title}
          </span>
          <span className="block truncate text-muted text-xs">
            {[whenOf(updatedAt), excerpt].filter(Boolean).join(" · ")}
          </span>
        </button>
        {isRunning && <Badge tone="accent">Answering</Badge>}
        <IconButton
          ref={more}
          icon={Ellipsis}
          label="Actions"
          aria-expanded={mode !== "closed"}
          onClick={() => {
            setName(title);
            setMode(mode === "closed" ? "actions" : "closed");
          }}
        />
      </div>
      <div className="flex flex-wrap items-center gap-1 px-1 pb-1.5 empty:hidden">
        {mode === "actions" && (
          <>
            {action("Rename", () => setMode("renaming"))}
            {action("Delete", () => setMode("deleting"))}
            {action("Export as Markdown", () => save("md"))}
            {action("Export as JSON", () => save("json"))}
          </>
        )}
        {mode === "renaming" && (
          <>
            <Input
              autoFocus
              aria-label="Title"
              className="ml-1 flex-1"
              maxLength={200}
              value={name}
              onFocus={({ target }) => target.select()}
              onChange={({ target }) => setName(target.value)}
              onKeyDown={onKeyDown}
            />
            {action("Save", rename)}
          </>
        )}
        {mode === "deleting" && (
          <>
            <span className="mr-auto pl-2 text-xs">This can't be undone.</span>
            <Button small autoFocus variant="quiet" onClick={() => finish()}>
              Keep
            </Button>
            <Button small variant="danger" onClick={() => finish(remove())}>
              Delete for good
            </Button>
          </>
        )}
        {problem && <Notice tone="danger">{problem}</Notice>}
      </div>
    </article>
  );
}
