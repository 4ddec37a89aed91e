import { ArrowUp, Paperclip, Pencil, Square } from "lucide-react";
import { type ClipboardEvent, type KeyboardEvent, type ReactNode, useRef, useState, useSyncExternalStore } from "react";
import type { Session } from "../../lib/screens/chat/answer/session";
import { choose, submitDraft } from "../../lib/screens/chat/composer/commands";
import { attachFiles, draft, editDraft, reportProblem } from "../../lib/screens/chat/composer/draft";
import { type MenuItem, triggerAt, wordsFor } from "../../lib/screens/chat/composer/menu";
import { takeBack } from "../../lib/screens/chat/composer/queue";
import { Badge } from "../ui/Badge";
import { IconButton } from "../ui/Button";
import { FilePicker } from "../ui/FilePicker";
import { pressed, useStore } from "../ui/hooks";
import { Spinner } from "../ui/Notice";
import { onDemand } from "../ui/on-demand";
import { Attachments } from "./Attachments";
import { EncodingQuestion } from "./EncodingQuestion";
import { MENU_ID, Menu, useMenuItems } from "./Menu";

const BOX_ID = "chat-box";
const ScopeControls = onDemand(() => import("./ScopeControls"));
const TabChip = onDemand(() => import("./TabChip"));
const CommandForm = onDemand(() => import("./CommandForm"));

export const focusBox = (): void => document.getElementById(BOX_ID)?.focus();

export function Composer({ session }: { session: Session }): ReactNode {
  const { text, attachments, reading, problems, queued, asking } = useStore(draft);
  const busy = useSyncExternalStore(session.subscribe, () => session.get().busy);
  // The caret is unset while the menu is dismissed.
  const [caret, setCaret] = useState<number>();
  const [moves, setMoves] = useState(0);
  const box = useRef<HTMLTextAreaElement>(null);
  const picker = useRef<HTMLInputElement>(null);
  const trigger = caret === undefined ? undefined : triggerAt(text, caret);
  const items = useMenuItems(trigger);
  const active = ((moves % items.length) + items.length) % items.length;
  const canSend = !reading && (text.trim() !== "" || attachments.length > 0);

  const SendIcon = reading ? Spinner : ArrowUp;

  function closeForm(): void {
    draft.update({ asking: undefined });
    focusBox();
  }
  function pick(item: MenuItem): void {
    if (!trigger || !box.current) return;
    // Unlike a new value, this leaves the caret after the words.
    box.current.setRangeText(wordsFor(trigger, item), trigger.start, trigger.end, "end");
    editDraft({ text: box.current.value });
    setCaret(undefined);
    choose(session, item);
  }
  function send(): void {
    if (canSend) submitDraft(session).catch(reportProblem);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const item = items[active];
    const isEnter = pressed(event, "Enter") && !event.shiftKey;
    if (item && (isEnter || (pressed(event, "Tab") && !event.shiftKey))) pick(item);
    else if (item && pressed(event, "ArrowDown")) setMoves(active + 1);
    else if (item && pressed(event, "ArrowUp")) setMoves(active - 1);
    else if (trigger && pressed(event, "Escape")) setCaret(undefined);
    else if (pressed(event, "Escape")) session.stop();
    else if (isEnter) send();
    else return;
    event.preventDefault();
  }
  function onPaste(event: ClipboardEvent): void {
    const { files, types } = event.clipboardData;
    // Office apps put a picture of the selection beside its text.
    if (!files.length || (types.includes("text/plain") && types.includes("text/html"))) return;
    event.preventDefault();
    void attachFiles([...files]);
  }
  return (
    <div className="shrink-0 px-2 pb-2">
      {asking && <CommandForm key={asking.item.key} {...asking} session={session} locked={busy} onClose={closeForm} />}
      <div aria-live="polite" className="max-h-24 overflow-y-auto">
        {queued
          .filter((one) => one.chatId === session.get().chat.id)
          .map((one) => (
            <p key={one.id} className="flex items-center gap-1.5 pl-1">
              <Badge tone="accent">Queued</Badge>
              <bdi className="flex-1 truncate">{one.message.text || one.message.attachments[0]?.name}</bdi>
              <IconButton
                icon={Pencil}
                label="Take back the queued message"
                onClick={() => {
                  takeBack([one]);
                  focusBox();
                }}
              />
            </p>
          ))}
      </div>
      <TabChip session={session} onUsed={focusBox} />
      <div className="relative flex flex-col gap-1 rounded-2xl border border-edge/60 bg-raised p-1.5 has-[textarea:focus]:border-accent">
        {trigger && <Menu sign={trigger.sign} items={items} active={active} onPick={pick} />}
        <EncodingQuestion />
        <Attachments
          attachments={attachments}
          onRemove={(gone) => editDraft({ attachments: attachments.filter((one) => one !== gone) })}
        />
        {problems.map((problem) => (
          <p key={problem} role="alert" className="px-1.5 text-danger text-xs">
            {problem}
          </p>
        ))}
        <textarea
          ref={box}
          id={BOX_ID}
          aria-label="Message"
          aria-autocomplete="list"
          aria-controls={items.length ? MENU_ID : undefined}
          aria-activedescendant={items.length ? `${MENU_ID}-${active}` : undefined}
          placeholder="Ask, or type / or @"
          dir="auto"
          rows={1}
          value={text}
          onChange={({ target }) => {
            editDraft({ text: target.value, problems: [] });
            setCaret(target.selectionStart);
            setMoves(0);
          }}
          onSelect={({ currentTarget }) => trigger && setCaret(currentTarget.selectionStart)}
          onBlur={() => setCaret(undefined)}
          onKeyDown={onKeyDown}
          onPaste={onPaste}
          className="field-sizing-content max-h-[30dvh] w-full resize-none px-1.5 py-1 text-[0.875rem]/[1.375rem] outline-none"
        />
        <div className="flex items-center gap-0.5">
          <IconButton icon={Paperclip} label="Attach a file" onClick={() => picker.current?.click()} />
          <FilePicker ref={picker} multiple onPick={attachFiles} />
          <ScopeControls session={session} />
          <button
            type="button"
            aria-label={busy ? "Stop" : "Send"}
            title={busy ? "Stop (Esc)" : "Send (Enter)"}
            disabled={!busy && !canSend}
            onClick={({ detail: clicks }) => {
              if (!busy) send();
              // The second half of a double click on Send lands on Stop.
              else if (clicks < 2) session.stop();
              focusBox();
            }}
            className="ml-auto grid size-7 shrink-0 place-items-center rounded-full bg-accent text-on-accent disabled:opacity-40"
          >
            {busy ? <Square className="size-3 fill-current" /> : <SendIcon />}
          </button>
        </div>
      </div>
    </div>
  );
}
