import { ArrowDown } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import type { Session, SessionState } from "../../lib/screens/chat/answer/session";
import { placeViews } from "../../lib/screens/chat/calls/views";
import { turnsOf } from "../../lib/screens/chat/edits";
import { Button, IconButton } from "../ui/Button";
import { ChatStatus } from "./ChatStatus";
import { useScrolling } from "./scrolling";
import { Turn } from "./Turn";

/** A long chat opens with this many turns, and gains as many again as the person nears the top. */
const PAGE = 12;

interface TranscriptProps {
  session: Session;
  state: SessionState;
}

export default function Transcript({ session, state }: TranscriptProps): ReactNode {
  const { chat, progress } = state;
  const turns = useMemo(() => turnsOf(chat.messages), [chat.messages]);
  const views = useMemo(() => placeViews(chat), [chat]);
  const [wanted, setWanted] = useState(turns.length - PAGE);
  const first = Math.max(0, Math.min(wanted, turns.length - PAGE));
  const showEarlier = (): void => setWanted(first - PAGE);
  const { box, isAtEnd, toEnd, ...handlers } = useScrolling(first, showEarlier);
  const isRunning = chat.status.kind === "running";
  // A screen reader waits for the whole of a text, but must hear of a wait at once.
  const last = chat.messages.at(-1);
  const isStreaming = isRunning && last?.kind === "step" && !last.wire && !!(last.text || last.reasoning);
  const lastRequest = turns.at(-1)?.[0]?.id;
  // biome-ignore lint/correctness/useExhaustiveDependencies: what the person has just sent comes into view
  useEffect(toEnd, [lastRequest]);

  return (
    <div className="relative min-h-0 flex-1 [container-type:size]">
      <div
        ref={box}
        role="log"
        aria-label="Conversation"
        aria-busy={isStreaming}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls by keyboard
        tabIndex={0}
        {...handlers}
        className="relative h-full overflow-y-auto -outline-offset-2"
      >
        <div className="flex flex-col gap-3 px-3 pt-1 pb-3 text-[0.875rem]/[1.375rem]">
          {first > 0 && (
            <Button small variant="quiet" className="self-center [overflow-anchor:none]" onClick={showEarlier}>
              Show earlier messages
            </Button>
          )}
          {turns.slice(first).map((turn) => {
            const isLast = turn === turns.at(-1);
            const latest = isLast ? { status: chat.status.kind, progress } : undefined;
            return (
              <Turn key={turn[0]?.id} session={session} turn={turn} latest={latest} locked={isRunning} views={views} />
            );
          })}
          <ChatStatus session={session} state={state} />
        </div>
      </div>
      {!isAtEnd && (
        <div className="absolute bottom-2 left-1/2 flex -translate-x-1/2 rounded-full border bg-surface shadow-md">
          <IconButton icon={ArrowDown} label="Go to the latest message" onClick={toEnd} />
        </div>
      )}
    </div>
  );
}
