import { SendHorizontal, X } from "lucide-react";
import type { ReactNode, SyntheticEvent } from "react";
import { type Entries, requestsIn } from "../../lib/data/views/entries";
import { MAX_TYPED_CHARACTERS } from "../../lib/data/views/limits";
import type { OpenView } from "../../lib/screens/views/open-view";
import { Badge } from "../ui/Badge";
import { IconButton } from "../ui/Button";
import { TextArea } from "../ui/fields";
import { pressed } from "../ui/hooks";

/** What the person asks of an outside client, which hears of it only when it next collects its views' events. */
export function Requests({ entries, act }: { entries: Entries; act: OpenView["act"] }): ReactNode {
  const { unread, read, requestDraft: text = "" } = entries;
  function send(event: SyntheticEvent): void {
    event.preventDefault();
    if (text.trim()) act({ type: "request", text: text.trim(), done: true });
  }
  return (
    <form className="flex flex-col gap-1 pb-1" onSubmit={send}>
      <ul aria-label="Your requests" aria-live="polite" className="max-h-24 overflow-y-auto empty:hidden">
        {[...requestsIn(unread).reverse(), ...requestsIn(read).slice(-1)].map((request) => {
          const isWaiting = unread.includes(request);
          const withdraw = (): void => act({ type: "withdraw", seq: request.seq });
          return (
            <li key={request.seq} className="flex min-h-7 items-center gap-1">
              <span dir="auto" title={request.text} className="line-clamp-2 flex-1">
                {request.text}
              </span>
              <Badge tone={isWaiting ? "warning" : "success"}>{isWaiting ? "Not yet collected" : "Collected"}</Badge>
              {isWaiting && <IconButton icon={X} label="Withdraw the request" onClick={withdraw} />}
            </li>
          );
        })}
      </ul>
      <div className="flex items-end gap-1 text-sm">
        <TextArea
          aria-label="Request"
          placeholder="Leave a request for the agent"
          dir="auto"
          maxLength={MAX_TYPED_CHARACTERS}
          value={text}
          onChange={({ target }) => act({ type: "request", text: target.value, done: false })}
          onKeyDown={(event) => pressed(event, "Enter") && !event.shiftKey && send(event)}
        />
        <IconButton type="submit" icon={SendHorizontal} label="Leave the request" disabled={!text.trim()} />
      </div>
    </form>
  );
}
