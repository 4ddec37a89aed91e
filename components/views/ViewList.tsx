import { Archive, SearchX, Shapes, Star } from "lucide-react";
import { type ReactNode, useState } from "react";
import { savedViews, searchViews } from "../../lib/screens/views/live";
import { countOf } from "../../lib/shared/util/format";
import { Badge } from "../ui/Badge";
import { IconButton } from "../ui/Button";
import { SearchInput, Select } from "../ui/fields";
import { useStore } from "../ui/hooks";
import { EmptyState, FailedState, Notice, WaitingState } from "../ui/Notice";
import { Paged } from "../ui/Paged";
import { Author } from "./Author";
import { formatTime } from "./History";

interface ViewListProps {
  query: string;
  onQuery(query: string): void;
  onOpen(key: string): void;
}

export function ViewList({ query, onQuery, onOpen }: ViewListProps): ReactNode {
  const { loaded, problem, views, unreadable } = useStore(savedViews);
  const [chosenTag, chooseTag] = useState("");
  const [wantsArchive, setWantsArchive] = useState(false);
  if (!loaded) return <WaitingState>Loading…</WaitingState>;
  if (problem)
    return (
      <FailedState title="Your views can't be listed" onRetry={savedViews.refresh}>
        {problem}
      </FailedState>
    );
  if (!views.length && !unreadable)
    return (
      <EmptyState icon={Shapes} title="No views yet">
        Ask the chat or a desktop agent to show you a table, a chart, a diagram or a form. What they draw is kept here.
      </EmptyState>
    );
  const allTags = [...new Set(views.flatMap(({ tags }) => tags))].sort();
  const tag = allTags.includes(chosenTag) ? chosenTag : "";
  const archived = views.filter(({ isArchived }) => isArchived).length;
  const inArchive = wantsArchive && archived > 0;
  // A search looks in the archive too.
  const matches = searchViews(views, query)
    .filter(
      ({ tags, isArchived }) => (!tag || tags.includes(tag)) && (isArchived === inArchive || (query && !inArchive)),
    )
    .sort((a, b) => Number(b.isStarred) - Number(a.isStarred));
  return (
    <div className="flex h-full flex-col">
      <div className="flex shrink-0 gap-2 p-2">
        <SearchInput label="Search views" value={query} onChange={({ target }) => onQuery(target.value)} />
        {allTags.length > 0 && (
          <Select
            aria-label="Tag"
            className="max-w-32"
            value={tag}
            onChange={({ target }) => chooseTag(target.value)}
            options={[["", "All tags"], ...allTags]}
          />
        )}
        {archived > 0 && (
          <IconButton
            icon={Archive}
            label={`Archived (${archived})`}
            aria-pressed={inArchive}
            className="self-center aria-pressed:bg-accent-soft aria-pressed:text-accent"
            onClick={() => setWantsArchive(!inArchive)}
          />
        )}
      </div>
      <div className="flex min-h-0 flex-1 flex-col gap-0.5 overflow-y-auto px-2 pb-2">
        {unreadable > 0 && (
          <Notice tone="warning">
            {countOf(unreadable, "view")} can't be read: damaged, or saved by a newer Tabwire. The data has been kept.
          </Notice>
        )}
        {!matches.length && views.length > 0 && (
          <EmptyState icon={SearchX} title="No view matches">
            {query ? "Try fewer words." : "Press the archive button to see the others."}
          </EmptyState>
        )}
        <Paged items={matches} pageSize={50}>
          {({ key, title, client, updatedAt, versions, tags, call, isStarred, isArchived }) => (
            <button
              key={key}
              type="button"
              className="shrink-0 rounded-lg px-2 py-1.5 text-left -outline-offset-2 hover:bg-hover"
              onClick={() => onOpen(key)}
            >
              <span className="flex items-center gap-2">
                <span className="min-w-0 truncate font-medium">{title}</span>
                {isStarred && <Star role="img" aria-label="Starred" className="fill-current text-warning" />}
                {isArchived && <Badge>Archived</Badge>}
                {call && <Badge tone="accent">New</Badge>}
              </span>
              <span className="block truncate text-muted text-xs">
                {formatTime(updatedAt)} · {countOf(versions.length, "version")} · by <Author client={client} />
              </span>
              <span className="block truncate text-accent text-xs">{tags.join(", ")}</span>
            </button>
          )}
        </Paged>
      </div>
    </div>
  );
}
