import { Ellipsis, RotateCcw } from "lucide-react";
import { type ReactNode, useId } from "react";
import { stepsOf } from "../../lib/screens/chat/edits";
import type { Chat, Message } from "../../lib/screens/chat/format";
import { SaveAsCase } from "../evals/SaveAsCase";
import { SaveAsTool } from "../recipes/SaveAsTool";
import { IconButton } from "../ui/Button";
import { CopyButton } from "../ui/CopyButton";
import { TokenUse } from "./TokenUse";

/** The row under a finished turn. `turn` starts with the request. */
export function TurnActions({
  chat,
  turn,
  onRetry,
}: {
  chat: () => Chat;
  turn: Message[];
  onRetry?: () => void;
}): ReactNode {
  const texts = stepsOf(turn).flatMap(({ text }) => text.trim() || []);
  const menu = useId();
  return (
    <div className="-mt-1 -ml-1.5 flex flex-wrap items-center">
      {texts.length > 0 && <CopyButton label="Copy answer" text={texts.join("\n\n")} />}
      {onRetry && <IconButton icon={RotateCcw} label="Answer again" onClick={onRetry} />}
      <SaveAsTool turn={turn} />
      <IconButton icon={Ellipsis} label="More for this answer" popoverTarget={menu} />
      <div
        id={menu}
        popover="auto"
        className="inset-auto bottom-[anchor(top)] left-[max(0.5rem,anchor(left)-8rem)] w-52 rounded-xl border bg-surface p-1 text-ink shadow-lg [position-anchor:auto] [position-try-fallbacks:flip-block]"
      >
        <SaveAsCase chat={chat} turn={turn} />
      </div>
      <span className="ml-auto" />
      <TokenUse messages={turn} />
    </div>
  );
}
