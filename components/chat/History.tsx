import { ArrowLeft, MessagesSquare, SearchX } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { listChats, onChatsChange, runningAmong } from "../../lib/screens/chat/storage/database";
import { createSearch, type Found } from "../../lib/screens/chat/storage/search";
import { messageOf } from "../../lib/shared/util/errors";
import { coalesced } from "../../lib/shared/util/store";
import { IconButton } from "../ui/Button";
import { SearchInput } from "../ui/fields";
import { pressed } from "../ui/hooks";
import { EmptyState, Notice, WaitingState } from "../ui/Notice";
import { Paged } from "../ui/Paged";
import { HistoryRow } from "./HistoryRow";

function useFound(query: string): { found?: Found[]; running?: string[]; problems: string[] } {
  const [search] = useState(createSearch);
  const [state, setState] = useState<ReturnType<typeof useFound>>({ problems: [] });
  useEffect(() => {
    let isCurrent = true;
    const refresh = coalesced(async () => {
      const next = await listChats()
        .then(async ({ heads, problems }) => ({
          found: await search(heads, query),
          running: await runningAmong(heads),
          problems,
        }))
        .catch((error: unknown) => ({ found: [], problems: [messageOf(error)] }));
      if (isCurrent) setState(next);
    });
    void refresh();
    const stop = onChatsChange(refresh);
    return () => {
      isCurrent = false;
      stop();
    };
  }, [search, query]);
  return state;
}

export default function History({ openId, onClose }: { openId: string; onClose(): void }): ReactNode {
  const [query, setQuery] = useState("");
  const { found, running, problems } = useFound(query);
  return (
    <section
      aria-label="Saved chats"
      className="absolute inset-0 z-20 flex flex-col bg-surface"
      onKeyDown={(event) => pressed(event, "Escape") && !event.defaultPrevented && onClose()}
    >
      <div className="flex items-center gap-1 p-2">
        <IconButton icon={ArrowLeft} label="Back to the chat" onClick={onClose} />
        <SearchInput autoFocus label="Search chats" value={query} onChange={({ target }) => setQuery(target.value)} />
      </div>
      <div className="flex min-h-0 flex-1 flex-col gap-1 overflow-y-auto px-2 pb-2">
        {problems.map((problem) => (
          <Notice key={problem} tone="danger">
            {problem}
          </Notice>
        ))}
        {!found && <WaitingState>Reading your chats…</WaitingState>}
        {found?.length === 0 &&
          (query.trim() ? (
            <EmptyState icon={SearchX} title="No chat matches">
              Try fewer or other words.
            </EmptyState>
          ) : (
            <EmptyState icon={MessagesSquare} title="No saved chats">
              A chat is saved in this browser from its first message.
            </EmptyState>
          ))}
        <Paged items={found ?? []} pageSize={50}>
          {(one) => (
            <HistoryRow
              key={one.head.id}
              {...one}
              isOpen={one.head.id === openId}
              isRunning={running?.includes(one.head.id)}
              onOpened={onClose}
            />
          )}
        </Paged>
      </div>
    </section>
  );
}
