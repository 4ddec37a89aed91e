import type { ReactNode } from "react";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";

/** Content can't open a link. The person can, after seeing where it leads. */
export function LinkRequest({ url, onAnswer }: { url: string; onAnswer(opened: boolean): void }): ReactNode {
  const open = (): void => {
    void chrome.tabs.create({ url });
    onAnswer(true);
  };
  const actions = (
    <>
      <Button small onClick={open}>
        Open link
      </Button>
      <Button small variant="quiet" onClick={() => onAnswer(false)}>
        Dismiss
      </Button>
    </>
  );
  return (
    <Notice title={`Open ${new URL(url).host} in a new tab?`} action={actions}>
      <p className="font-mono text-xs">{url}</p>
    </Notice>
  );
}
