import { type ReactNode, useLayoutEffect, useState } from "react";
import { messageOf } from "../../lib/shared/util/errors";
import { Button } from "./Button";
import { Notice } from "./Notice";

/** Why the last attempt failed, until the next one begins. */
export function useAttempt(): [failure: string | undefined, attempt: (work?: Promise<unknown>) => void] {
  const [failure, setFailure] = useState<string>();
  function attempt(work?: Promise<unknown>): void {
    setFailure(undefined);
    work?.catch((error) => setFailure(messageOf(error)));
  }
  return [failure, attempt];
}

/** Shows nothing without a reason. */
export const Failure = ({ title, reason }: { title?: string; reason?: string }): ReactNode =>
  reason && (
    <Notice tone="danger" title={title}>
      <p className="whitespace-pre-line">{reason}</p>
    </Notice>
  );

/** Deleting and undoing both move a list, so the rest of a double click would land on another row's buttons. */
function ignoreRestOfClick(): void {
  function onClick(event: MouseEvent): void {
    if (event.detail > 1) {
      event.preventDefault();
      event.stopPropagation();
    } else removeEventListener("click", onClick, true);
  }
  addEventListener("click", onClick, true);
}

/** It takes the focus, since the button that deleted has gone. */
export function UndoNotice({
  name,
  disabled,
  onUndo,
}: {
  name: string;
  disabled?: boolean;
  onUndo(): void;
}): ReactNode {
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new name is a new deletion
  useLayoutEffect(ignoreRestOfClick, [name]);
  function undoOnce(): void {
    ignoreRestOfClick();
    onUndo();
  }
  const undo = (
    <Button key={name} small autoFocus disabled={disabled} onClick={undoOnce}>
      Undo
    </Button>
  );
  return <Notice title={`Deleted ${name}.`} action={undo} />;
}

interface ConfirmNoticeProps {
  title: string;
  yes: string;
  no: string;
  onYes(): void;
  onNo(): void;
  children?: ReactNode;
}

/** Asks before something that can't be undone. The safe answer has the focus. */
export function ConfirmNotice({ title, yes, no, onYes, onNo, children }: ConfirmNoticeProps): ReactNode {
  const answers = (
    <>
      <Button small variant="danger" onClick={onYes}>
        {yes}
      </Button>
      <Button small autoFocus onClick={onNo}>
        {no}
      </Button>
    </>
  );
  return (
    <Notice tone="warning" title={title} action={answers}>
      {children}
    </Notice>
  );
}
