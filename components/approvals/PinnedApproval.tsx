import { type ReactNode, useCallback } from "react";
import { nextGroup } from "../../lib/screens/approvals/acts";
import type { Approval } from "../../lib/shared/protocol/control";
import { ErrorBoundary } from "../ui/ErrorBoundary";
import { onDemand } from "../ui/on-demand";
import { useClaimedApprovals } from "./claims";

const CallCard = onDemand(async () => ({ default: (await import("./ApprovalCard")).CallCard }));

interface PinnedApprovalProps {
  chatId: string;
  /** Something covers the chat, so the overlay shows its approvals. */
  hidden: boolean;
  /** The approval that had the focus is gone. */
  onFocusLost(): void;
}

/** What a chat waits for, above its message box, where no run of cards can push it out of sight. */
export function PinnedApproval({ chatId, hidden, onFocusLost }: PinnedApprovalProps): ReactNode {
  const claim = useCallback(
    (one: Approval) => !hidden && one.kind === "call" && one.chat?.id === chatId,
    [chatId, hidden],
  );
  const waiting = useClaimedApprovals(claim).filter((one) => one.kind === "call");
  const watchFocus = useCallback(
    (element: HTMLElement | null) => () => {
      if (element?.contains(document.activeElement)) onFocusLost();
    },
    [onFocusLost],
  );
  const shown = nextGroup(waiting);
  const [first, ...others] = shown;
  const later = waiting.length - shown.length;
  return (
    <>
      <p aria-live="assertive" className="sr-only">
        {first && "Tabwire needs your answer, above the message box."}
      </p>
      {first && (
        // A call that joins restarts the buttons' delay, so none is allowed unseen.
        <div key={shown.map(({ id }) => id).join()} ref={watchFocus} className="flex max-h-[50dvh] shrink-0 px-2 pb-2">
          <ErrorBoundary>
            <CallCard
              approvals={[first, ...others]}
              isInChat
              aside={later > 0 && <span className="shrink-0 text-xs">{later} more after this</span>}
            />
          </ErrorBoundary>
        </div>
      )}
    </>
  );
}
