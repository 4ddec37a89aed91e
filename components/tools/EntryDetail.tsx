import { ArrowLeft, SquareArrowOutUpRight } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useRef } from "react";
import { recipes } from "../../lib/data/recipes/stored";
import type { HubConnection } from "../../lib/screens/client/connection";
import type { Entry } from "../../lib/screens/client/entries";
import { siteOf } from "../../lib/screens/client/groups";
import { type OpenTab, showTab } from "../../lib/screens/client/tabs";
import { runToolOfEntry } from "../../lib/screens/runs/tools";
import { scriptKindOf } from "../../lib/shared/protocol/user-scripts";
import { shorten } from "../../lib/shared/util/format";
import { RecipeActions } from "../recipes/RecipeActions";
import { EntryRunner } from "../runner/EntryRunner";
import { RunButtons } from "../runs/RunButtons";
import { IconButton } from "../ui/Button";
import { CopyButton } from "../ui/CopyButton";
import { ErrorBoundary } from "../ui/ErrorBoundary";
import { pressed, useStore } from "../ui/hooks";
import { LongText } from "../ui/LongText";
import { Notice } from "../ui/Notice";
import { SiteIcon } from "../ui/SiteIcon";
import { EntryBadges } from "./EntryBadges";

interface EntryDetailProps {
  hub: HubConnection;
  entry: Entry;
  tab?: OpenTab;
  isListed: boolean;
  onBack: () => void;
}

export function EntryDetail({ hub, entry, tab, isListed, onBack }: EntryDetailProps): ReactNode {
  const { name, title, description, source } = entry;
  const scriptKind = entry.kind === "tool" && scriptKindOf(entry.listed);
  const allRecipes = useStore(recipes).value;
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);

  function onKeyDown(event: KeyboardEvent): void {
    if (pressed(event, "Escape")) onBack();
  }
  return (
    <section aria-label="Details" onKeyDown={onKeyDown} className="flex h-full flex-col">
      <div className="flex h-12 shrink-0 items-center gap-2 px-2">
        <IconButton icon={ArrowLeft} label="Back to the list" onClick={onBack} />
        <SiteIcon url={source?.url ?? source?.origin} />
        <span className="min-w-0 flex-1 truncate text-muted" title={source?.url}>
          {source ? siteOf(source.origin) : "Tabwire"}
        </span>
        {tab && <IconButton icon={SquareArrowOutUpRight} label="Go to its tab" onClick={() => showTab(tab)} />}
      </div>
      <div className="relative min-h-0 flex-1 scroll-pb-20 overflow-y-auto">
        <div className="flex max-w-2xl flex-col gap-3 px-4 pb-4">
          <div className="flex flex-col gap-1">
            <div className="flex items-start justify-between gap-1">
              <h2 ref={heading} tabIndex={-1} className="min-w-0 pt-0.5 font-semibold text-base outline-none">
                {shorten(title ?? name, 200)}
              </h2>
              {entry.kind === "tool" && <CopyButton label="Copy its name for MCP clients" text={entry.listed.name} />}
            </div>
            <div className="flex flex-wrap items-center gap-1 empty:hidden">
              {title && <code className="mr-1 text-muted text-xs">{name}</code>}
              <EntryBadges entry={entry} />
            </div>
            {description && (
              <p className="text-muted">
                <LongText text={description} first={400} />
              </p>
            )}
          </div>
          {isListed && <RunButtons tool={runToolOfEntry(entry, allRecipes)} />}
          {!source && <RecipeActions tool={name} onDeleted={onBack} />}
          {scriptKind && (
            <p className="text-muted text-xs">
              The page says that this tool comes from {scriptKind === "saved" ? "a saved" : "an injected"} script. It
              has the same permissions as the site's own tools.
            </p>
          )}
          {!isListed && (
            <Notice tone="warning" title="Not offered right now">
              Its page changed or closed. What you typed is kept for when it comes back.
            </Notice>
          )}
          <ErrorBoundary>
            <EntryRunner hub={hub} entry={entry} disabled={!isListed} />
          </ErrorBoundary>
        </div>
      </div>
    </section>
  );
}
