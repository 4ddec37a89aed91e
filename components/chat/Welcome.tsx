import type { ReactNode } from "react";
import type { Session } from "../../lib/screens/chat/answer/session";
import { chatModel } from "../../lib/screens/chat/settings/model";
import { needsDownload } from "../../lib/screens/models/prompt-api";
import { useStore } from "../ui/hooks";
import { SetUpButton } from "../welcome/SetUpButton";
import { Suggestions } from "./Suggestions";

const Key = ({ children }: { children: string }): ReactNode => (
  <kbd className="rounded border bg-raised px-1.5 font-mono text-ink text-xs">{children}</kbd>
);

/** The empty chat. On a first run it sets up a model. */
export default function Welcome({ session }: { session: Session }): ReactNode {
  const { loaded, model } = useStore(chatModel());
  if (!loaded) return null;
  return (
    <div className="flex min-h-0 flex-1 flex-col justify-center-safe overflow-y-auto">
      <div className="group mx-auto flex w-full max-w-sm flex-col gap-4 p-4">
        {/* The set-up form needs the room, to keep its button in sight. */}
        <div className="flex flex-col gap-2 text-center text-muted group-has-[form]:hidden">
          <h2 className="text-balance font-medium text-base text-ink">Ask once, and it works across your tabs</h2>
          {model ? (
            <p>
              Say what you want done. Type <Key>/</Key> to run a tool yourself, or <Key>@</Key> to bring in another tab.
            </p>
          ) : (
            <p>
              Choose OpenAI, Anthropic, Gemini or a model on this computer. Until then, <Key>/</Key> runs any tool by
              hand.
            </p>
          )}
          {needsDownload(model) && (
            <p>
              Your first message downloads Chrome's on-device model, which takes a few gigabytes, unless you set up
              another.
            </p>
          )}
        </div>
        <SetUpButton className="self-center" />
        <Suggestions session={session} hasModel={!!model} />
      </div>
    </div>
  );
}
