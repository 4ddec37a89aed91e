import type { ReactNode } from "react";
import type { Call } from "../../lib/screens/chat/format";
import { openChat } from "../../lib/screens/chat/window/open-chat";
import { ResultApp } from "../apps/ResultApp";

/** The app wrote the text, so the chat counts as having read from the app's site. */
function send(text: string, origin: string): Promise<boolean> {
  const { session } = openChat.get();
  if (!session) return Promise.resolve(false);
  return new Promise((resolve) => {
    const sending = session.send({ text, attachments: [], origins: [origin] }, { onTaken: () => resolve(true) });
    void sending.then(() => resolve(false));
  });
}

/** A call's app is shown whether or not its card is open. */
export function CallApp({ call }: { call: Call }): ReactNode {
  return (
    <div className="flex flex-col gap-1.5 px-1.5 pb-1.5 empty:hidden">
      {call.result && <ResultApp result={call.result} input={call.arguments} onMessage={send} />}
    </div>
  );
}
