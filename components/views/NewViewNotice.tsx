import { Shapes, X } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { setAttention } from "../../lib/data/views/attention";
import { placeViews } from "../../lib/screens/chat/calls/views";
import { openChat } from "../../lib/screens/chat/window/open-chat";
import { control } from "../../lib/screens/client/control";
import { chosenView, unseenViews } from "../../lib/screens/views/live";
import { Button, IconButton } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { Author } from "./Author";

interface NewViewNoticeProps {
  /** The ID of the chosen screen. */
  screen: string;
  onOpen(): void;
}

/** Tells of a new view without taking the person from what they are doing. */
export default function NewViewNotice({ screen, onOpen }: NewViewNoticeProps): ReactNode {
  const { loaded, views } = useStore(unseenViews);
  const { key: chosen } = useStore(chosenView);
  const isAsking = useStore(control()).approvals.length > 0;
  // The notice doesn't change while an approval waits: that would move its buttons under the pointer.
  const [settled, setSettled] = useState(views);
  if (!isAsking && settled !== views) setSettled(views);
  const chat = useStore(openChat).session?.get().chat;
  const isInChat = (key: string): boolean =>
    screen === "chat" && !!chat && [...placeViews(chat).values()].includes(key);
  const unseen = settled.filter(({ key }) => !(screen === "views" && key === chosen) && !isInChat(key));
  const [newest] = unseen;

  function open(key: string): void {
    chosenView.update({ key });
    onOpen();
  }
  // A panel that has just opened goes straight to an unseen view, whose badge is probably why it was opened.
  const isStarting = useRef(true);
  useEffect(() => {
    if (!loaded || !chat || !isStarting.current) return;
    isStarting.current = false;
    const first = views.find(({ key }) => !isInChat(key));
    if (first && !location.hash) open(first.key);
  });

  function dismiss(): void {
    // A failed write shows among the page's storage problems.
    for (const { key } of unseen) setAttention(key).catch(() => {});
  }
  return (
    <div aria-live="polite" className="shrink-0">
      {newest && (
        <section aria-label="New view" className="flex items-center gap-2 border-b bg-accent-soft py-1 pr-1 pl-3">
          <Shapes className="text-accent" />
          <p className="min-w-0 flex-1">
            <span className="block truncate text-muted text-xs">
              {newest.call?.reason === "waiting" ? "Input wanted by" : "New view by"} <Author client={newest.client} />
            </span>
            <span className="block truncate font-medium">{newest.title}</span>
          </p>
          {unseen.length > 1 && (
            <span className="shrink-0 text-muted text-xs">
              +{unseen.length - 1}
              <span className="max-[24rem]:sr-only"> more</span>
            </span>
          )}
          <Button small onClick={() => open(newest.key)}>
            Open view
          </Button>
          <IconButton icon={X} label="Dismiss" onClick={dismiss} />
        </section>
      )}
    </div>
  );
}
