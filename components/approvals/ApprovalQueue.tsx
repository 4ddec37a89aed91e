import { type KeyboardEvent, type ReactNode, useLayoutEffect, useRef } from "react";
import { appClosers } from "../../lib/screens/apps/closers";
import { control } from "../../lib/screens/client/control";
import type { Approval } from "../../lib/shared/protocol/control";
import { Button } from "../ui/Button";
import { ErrorBoundary } from "../ui/ErrorBoundary";
import { pressed } from "../ui/hooks";
import { ApprovalCard } from "./ApprovalCard";

function deny(approvals: Approval[]): void {
  for (const { id } of approvals) control().answer(id, { choice: "deny" });
}

/** The oldest of `approvals`. The focus goes to the dialog itself, where a stray key does nothing. */
export default function ApprovalQueue({ approvals }: { approvals: Approval[] }): ReactNode {
  const dialog = useRef<HTMLDivElement>(null);
  const [first] = approvals;
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new approval is the reason to move the focus
  useLayoutEffect(() => dialog.current?.focus(), [first?.id]);
  if (!first) return null;

  const fromClient = approvals.filter(({ client }) => client.id === first.client.id);
  const closeApp = first.kind === "call" && appClosers.get(first.chat?.id ?? "");
  // Escape denies only a call. Denying a connection blocks the client, which is too much for a key pressed by habit.
  const onKeyDown = (event: KeyboardEvent): unknown =>
    pressed(event, "Escape") && !event.repeat && first.kind === "call" && deny([first]);
  return (
    <div
      ref={dialog}
      role="alertdialog"
      aria-label="Tabwire needs your answer"
      tabIndex={-1}
      onKeyDown={onKeyDown}
      className="mx-auto flex max-h-full min-h-0 w-full max-w-lg flex-col gap-2 outline-none"
    >
      <ErrorBoundary key={first.id}>
        <ApprovalCard
          approval={first}
          aside={approvals.length > 1 && <span className="shrink-0 text-xs">1 of {approvals.length}</span>}
        />
      </ErrorBoundary>
      {/* The approval covers the app's own button, and an app can ask again and again. */}
      {closeApp && (
        <Button small className="self-center bg-surface" onClick={closeApp}>
          Close the app
        </Button>
      )}
      {fromClient.length > 1 && (
        <Button small variant="danger" className="self-center bg-surface" onClick={() => deny(fromClient)}>
          Deny all {fromClient.length} of its requests
        </Button>
      )}
    </div>
  );
}
