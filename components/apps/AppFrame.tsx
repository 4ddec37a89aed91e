import { X } from "lucide-react";
import { type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { MAX_APP_HEIGHT } from "../../lib/screens/apps/dialect";
import { type AppCall, reachOf } from "../../lib/screens/apps/launch";
import type { AppResource } from "../../lib/screens/apps/resource";
import { createApp } from "../../lib/screens/apps/running";
import type { HubResult } from "../../lib/screens/results/parts";
import { countOf } from "../../lib/shared/util/format";
import type { JsonObject } from "../../lib/shared/util/json";
import { LinkRequest, Request } from "../sandbox/Request";
import { LeftNotice } from "../sandbox/SandboxFrame";
import { IconButton } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { Notice } from "../ui/Notice";

interface AppMessageProps {
  text: string;
  /** Missing where there is no chat. Resolves to whether the chat took the message. */
  onSend?(): Promise<boolean>;
  onAnswer(wasSent: boolean): void;
}

/** What an app would like the person to say in the chat. */
function AppMessage({ text, onSend, onAnswer }: AppMessageProps): ReactNode {
  const [problem, setProblem] = useState<string>();
  async function answer(agreed: boolean): Promise<void> {
    if (!agreed) return onAnswer(false);
    if (onSend) {
      if (await onSend()) onAnswer(true);
      else setProblem("The chat is busy. Send this once it has answered.");
      return;
    }
    await navigator.clipboard.writeText(text).then(
      () => onAnswer(false),
      () => setProblem("It could not be copied. Select the text instead."),
    );
  }
  return (
    <>
      <Request
        title={onSend ? "Send the app's message to the chat?" : "The app has a message for a chat"}
        text={text}
        action={onSend ? "Send" : "Copy"}
        onAnswer={answer}
      />
      {problem && <Notice tone="warning">{problem}</Notice>}
    </>
  );
}

export interface ResultAppProps {
  result: HubResult;
  /** The call's arguments. They are known without this for a result that this page received. */
  input?: JsonObject;
  /** Puts an app's message into a chat, and says whether it could. Without it the person can copy the message. */
  onMessage?(text: string, origin: string): Promise<boolean>;
}

interface AppFrameProps extends Pick<ResultAppProps, "onMessage"> {
  call: AppCall;
  resource: AppResource;
  title: string;
  heading(detail: string, action: ReactNode): ReactNode;
  onClose(): void;
  onRestart(): void;
}

/** An app while it runs. */
export function AppFrame({ call, resource, title, heading, onMessage, onClose, onRestart }: AppFrameProps): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const [app] = useState(() => createApp(call, resource, !!onMessage, onClose));
  const { height = 300, toolCount, denied, sharesState, request, ending } = useStore(app);
  // A layout effect is cleaned up before React takes the frame out of the page, which would end the app at once.
  useLayoutEffect(() => (box.current && !ending ? app.run(box.current, title) : undefined), [app, title, ending]);

  const facts = [
    reachOf(resource),
    toolCount && `offers ${countOf(toolCount, "tool")}`,
    sharesState && "shares its state with the chat",
    denied.length && `${denied.join(", ")} denied until you reopen it`,
  ];
  const detail = facts.filter(Boolean).join(" · ");
  return (
    <>
      {heading(detail, <IconButton icon={X} label="Close the app" onClick={onClose} />)}
      {ending ? (
        <div className="p-2">
          {ending === "left" ? (
            <LeftNotice onRestart={onRestart} />
          ) : (
            <Notice tone="danger" buttons={{ "Try again": onRestart }}>
              The app's page can't be reached, or refuses to be shown in a frame.
            </Notice>
          )}
        </div>
      ) : (
        <div
          key="frame"
          ref={box}
          className="*:size-full"
          style={{ height, minHeight: 24, maxHeight: MAX_APP_HEIGHT }}
        />
      )}
      {request?.kind === "link" && <LinkRequest url={request.url} onAnswer={request.answer} />}
      {request?.kind === "message" && (
        <AppMessage
          text={request.text}
          onSend={onMessage && (() => onMessage(request.text, call.stamp.origin))}
          onAnswer={request.answer}
        />
      )}
    </>
  );
}
