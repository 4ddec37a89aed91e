import { History as HistoryIcon, SquarePen } from "lucide-react";
import { type DragEvent, type ReactNode, useContext, useEffect, useState } from "react";
import { flushSync } from "react-dom";
import type { Session } from "../../lib/screens/chat/answer/session";
import { attachFiles } from "../../lib/screens/chat/composer/draft";
import { takeAskedSelections } from "../../lib/screens/chat/composer/selection";
import { openChat, startChat } from "../../lib/screens/chat/window/open-chat";
import { keepInSight } from "../../lib/screens/chat/window/sight";
import { PinnedApproval } from "../approvals/PinnedApproval";
import { IconButton } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { Notice, WaitingState } from "../ui/Notice";
import { onDemand } from "../ui/on-demand";
import { SelectScreen } from "../ui/screen-context";
import { useInSight } from "../views/sight";
import { Composer, focusBox } from "./Composer";
import { TokenUse } from "./TokenUse";

const Welcome = onDemand(() => import("./Welcome"));
const History = onDemand(() => import("./History"));
const Transcript = onDemand(() => import("./Transcript"));

function Conversation({
  session,
  onHistory,
  hidden,
}: {
  session: Session;
  onHistory(): void;
  hidden: boolean;
}): ReactNode {
  const state = useStore(session);
  const opening = useStore(openChat).problem;
  const { title, messages, id } = state.chat;
  const problem = state.problem ?? opening;
  const isSeen = useInSight() && !hidden && messages.length > 0;
  useEffect(() => (isSeen ? keepInSight(id) : undefined), [isSeen, id]);
  function dismiss(): void {
    session.dismissProblem();
    openChat.update({ problem: undefined });
  }
  return (
    <>
      <div className="flex h-9 shrink-0 items-center gap-0.5 pr-2 pl-3">
        <h2 dir="auto" title={title} className="mr-auto truncate font-medium text-muted text-xs">
          {title || "New chat"}
        </h2>
        {/* The total of a single turn is under its answer. */}
        {messages.findLastIndex(({ kind }) => kind === "user") > 0 && <TokenUse messages={messages} />}
        <IconButton icon={HistoryIcon} label="Saved chats" onClick={onHistory} />
        <IconButton
          icon={SquarePen}
          label="New chat"
          onClick={() => {
            startChat();
            focusBox();
          }}
        />
      </div>
      <div className="flex min-h-0 flex-1 flex-col">
        {messages.length ? <Transcript key={id} session={session} state={state} /> : <Welcome session={session} />}
      </div>
      {problem && (
        <div className="px-3 pb-2">
          <Notice tone="danger" buttons={{ Dismiss: dismiss }}>
            {problem}
          </Notice>
        </div>
      )}
      <PinnedApproval chatId={id} hidden={hidden} onFocusLost={focusBox} />
    </>
  );
}

export default function ChatScreen(): ReactNode {
  const { session } = useStore(openChat);
  const [showsHistory, setShowsHistory] = useState(false);
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    if (session && !showsHistory) focusBox();
  }, [session, showsHistory]);
  const selectScreen = useContext(SelectScreen);
  useEffect(() => {
    void takeAskedSelections(() => {
      flushSync(() => {
        selectScreen("chat");
        setShowsHistory(false);
      });
      focusBox();
    });
  }, [selectScreen]);
  if (!session) return <WaitingState>Opening your chat…</WaitingState>;

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setDragging(event.type === "dragover");
    if (event.type === "drop") void attachFiles([...event.dataTransfer.files]);
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the Attach button does the same by keyboard
    <div className="relative h-full" onDragOver={onDrag} onDragLeave={onDrag} onDrop={onDrag}>
      <div inert={showsHistory} className="mx-auto flex h-full max-w-3xl flex-col">
        <Conversation session={session} hidden={showsHistory} onHistory={() => setShowsHistory(true)} />
        <Composer session={session} />
      </div>
      {showsHistory && <History openId={session.get().chat.id} onClose={() => setShowsHistory(false)} />}
      {isDragging && (
        <p className="pointer-events-none absolute inset-2 z-30 grid place-items-center rounded-2xl border-2 border-accent border-dashed bg-accent-soft/90 font-medium text-accent">
          Drop an image, a PDF, a workbook or a text file
        </p>
      )}
    </div>
  );
}
