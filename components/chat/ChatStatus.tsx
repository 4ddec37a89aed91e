import type { ReactNode } from "react";
import type { Session, SessionState } from "../../lib/screens/chat/answer/session";
import type { Waiting } from "../../lib/screens/chat/calls/send";
import { chatModel } from "../../lib/screens/chat/settings/model";
import { openOptions } from "../../lib/screens/client/options";
import { isCuredInOptions } from "../../lib/screens/models/failure";
import { useElapsed, useStore } from "../ui/hooks";
import { Notice, Spinner } from "../ui/Notice";
import { SetUpButton } from "../welcome/SetUpButton";

const PAUSES = {
  stopped: { tone: "neutral", title: "Stopped", text: "" },
  interrupted: {
    tone: "warning",
    title: "Interrupted",
    text: "Chrome or Tabwire closed before this answer was finished.",
  },
  capped: { tone: "accent", title: "Step limit reached", text: "The model has taken many steps and isn't done." },
  cut: { tone: "warning", title: "Cut short", text: "The answer reached the model's length limit." },
} as const;

const Working = ({ children }: { children: ReactNode }): ReactNode => (
  <p role="status" className="flex items-center gap-2 text-muted text-sm">
    <Spinner />
    {children}
  </p>
);

function Countdown({ reason, until }: { reason: string; until: number }): ReactNode {
  const seconds = Math.ceil((until - useElapsed(0)) / 1000);
  if (seconds <= 0) return <Working>Thinking…</Working>;
  return (
    <Notice tone="warning" busy title={reason}>
      <span aria-live="off">Trying again in {seconds} s.</span>
    </Notice>
  );
}

function Wait({ reason, until, progress, isStalled, onRetry }: Waiting & { onRetry(): void }): ReactNode {
  if (isStalled)
    return (
      <Notice tone="warning" busy title={reason} buttons={{ Retry: onRetry }}>
        Nothing has come for a while. You can keep waiting, or ask again.
      </Notice>
    );
  if (until) return <Countdown reason={reason} until={until} />;
  if (progress === undefined) return <Working>{reason}</Working>;
  return (
    <Notice tone="accent" busy title={reason}>
      <progress aria-label="Download" className="mt-1" value={progress} />
    </Notice>
  );
}

/** What the chat is waiting for, or why it ended early and how to go on. */
export function ChatStatus({
  session,
  state: { chat, waiting },
}: {
  session: Session;
  state: SessionState;
}): ReactNode {
  const { status, messages } = chat;
  const { model } = useStore(chatModel());

  if (status.kind === "idle") return null;
  if (status.kind === "running") {
    if (waiting) return <Wait {...waiting} onRetry={session.restart} />;
    const last = messages.at(-1);
    const isShown = last?.kind === "command" || (last?.kind === "step" && (last.text || last.calls.length));
    return isShown ? null : <Working>Thinking…</Working>;
  }
  if (status.kind === "failed" && status.cause === "no_model") {
    if (model) return <Notice tone="success" title={`${model.model} is ready`} buttons={{ Retry: session.retry }} />;
    return (
      <div className="flex flex-col gap-3 text-sm">
        <Notice tone="warning" title={status.message} />
        <SetUpButton className="self-start" />
      </div>
    );
  }
  if (status.kind === "failed") {
    const withoutTools = (): void => {
      session.amend({ selection: { kind: "none" } });
      void session.retry();
    };
    const buttons = {
      ...(isCuredInOptions(status.cause) && { "Model options": () => openOptions("models") }),
      Retry: session.retry,
      ...(status.cause === "no_tools" && { "Go on without tools": withoutTools }),
    };
    return (
      <div className="text-sm">
        <Notice tone="danger" title={status.message} buttons={buttons}>
          {status.cure}
        </Notice>
      </div>
    );
  }
  const { tone, title, text } = PAUSES[status.kind];
  return (
    <div className="text-sm">
      <Notice tone={tone} title={title} buttons={{ Continue: session.resume }}>
        {text}
      </Notice>
    </div>
  );
}
