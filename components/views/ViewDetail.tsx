import {
  Archive,
  ArrowLeft,
  Columns2,
  Ellipsis,
  ExternalLink,
  FileJson,
  MessageSquarePlus,
  Shapes,
  Star,
  Trash2,
} from "lucide-react";
import { type ReactNode, useContext, useEffect, useMemo, useRef, useState } from "react";
import { setAttention } from "../../lib/data/views/attention";
import { currentNumber } from "../../lib/data/views/database";
import type { Marks } from "../../lib/data/views/edits";
import { deleteView, markView, revertView } from "../../lib/data/views/edits";
import { sceneIdInKey } from "../../lib/data/views/key";
import { tabUrlOf } from "../../lib/data/views/places";
import { isOutside } from "../../lib/screens/approvals/wording";
import { control } from "../../lib/screens/client/control";
import { download } from "../../lib/screens/results/download";
import { fileName } from "../../lib/screens/views/export";
import { chosenView, parseTags } from "../../lib/screens/views/live";
import { openView, readVersion } from "../../lib/screens/views/open-view";
import { Button, IconButton } from "../ui/Button";
import { ConfirmNotice, useAttempt } from "../ui/feedback";
import { Input } from "../ui/fields";
import { useStore } from "../ui/hooks";
import { EmptyState, FailedState, Notice, WaitingState } from "../ui/Notice";
import { SelectScreen } from "../ui/screen-context";
import { Author } from "./Author";
import { Current, InputStatus } from "./Current";
import { Comparison, OlderVersion, VersionPicker } from "./History";
import { Requests } from "./Requests";
import { useInSight } from "./sight";

interface ViewDetailProps {
  viewKey: string;
  inTab?: boolean;
  onBack(): void;
}

export function ViewDetail({ viewKey, inTab, onBack }: ViewDetailProps): ReactNode {
  const opened = useMemo(() => openView(viewKey), [viewKey]);
  const { loaded, problem, view, current, entries, refusal } = useStore(opened);
  const [picked, pick] = useState<number>();
  const [compared, compare] = useState<number>();
  const [isDeleting, setDeleting] = useState(false);
  const [showsMore, setShowsMore] = useState(!!inTab);
  const [failure, attempt] = useAttempt();
  const [typedTags, setTypedTags] = useState<string>();
  const selectScreen = useContext(SelectScreen);
  const heading = useRef<HTMLHeadingElement>(null);

  const isInSight = useInSight();
  const call = view?.call;
  useEffect(() => {
    if (call && isInSight) setAttention(viewKey).catch(() => {});
  }, [call, isInSight, viewKey]);
  useEffect(() => {
    if (loaded && document.activeElement === document.body) heading.current?.focus();
  }, [loaded]);
  useEffect(() => {
    if (inTab) document.title = view ? `${view.title} · Tabwire view` : "Tabwire views";
  }, [inTab, view]);

  const back = <IconButton icon={ArrowLeft} label="All views" onClick={onBack} />;
  if (!loaded) return <WaitingState>Loading…</WaitingState>;
  if (problem)
    return (
      <div className="p-2">
        {back}
        <FailedState title="This view can't be opened" onRetry={opened.refresh}>
          {problem}
        </FailedState>
      </div>
    );
  if (!view || !current)
    return (
      <EmptyState
        icon={Shapes}
        title="This view has been deleted"
        action={<Button onClick={onBack}>All views</Button>}
      />
    );

  // No client can name an imported copy, so none would collect a request on it.
  const takesRequests = isOutside(view.client.id) && !!sceneIdInKey(viewKey);
  const latest = currentNumber(view);
  const kept = (wanted?: number): number | undefined => view.versions.find((one) => one.number === wanted)?.number;
  const number = kept(picked) ?? latest;
  const other = kept(compared);
  const neighbour = number === latest ? view.versions.at(-2)?.number : latest;
  const exportSource = async (): Promise<void> => {
    const { title, elements } = await readVersion(viewKey, number);
    download(fileName(title, "json"), JSON.stringify({ scene_id: view.sceneId, title, elements }, null, 2));
  };
  const mark = (marks: Marks): void => attempt(markView(viewKey, marks));
  const revert = (): void => attempt(revertView(viewKey, number).then(() => pick(undefined)));
  const bring = async (): Promise<void> => {
    // A view in a tab of its own has no use for the chat's code.
    const { bringIntoChat } = await import("../../lib/screens/chat/window/bring-view");
    chosenView.update({ key: await bringIntoChat(view) });
    selectScreen("chat");
  };
  const remove = async (): Promise<void> => {
    await deleteView(viewKey);
    // What its buttons were allowed for now is kept under its key, as a chat's is under its ID.
    control().forgetChat(viewKey);
    onBack();
  };

  return (
    <div className="flex h-full flex-col">
      <div className="flex shrink-0 flex-wrap items-center gap-x-2 gap-y-1 px-2 py-1">
        <div className="flex min-w-0 flex-[100_1_16rem] items-center gap-1">
          {back}
          <h2
            ref={heading}
            tabIndex={-1}
            title={view.title}
            className="min-w-0 flex-1 truncate font-medium text-base outline-none"
          >
            {view.title}
          </h2>
          <IconButton
            icon={Star}
            label="Star"
            aria-pressed={view.isStarred}
            className="aria-pressed:*:fill-current aria-pressed:*:text-warning"
            onClick={() => mark({ isStarred: !view.isStarred })}
          />
          <IconButton
            icon={Ellipsis}
            label="More for this view"
            aria-expanded={showsMore}
            className="aria-expanded:bg-hover"
            onClick={() => setShowsMore(!showsMore)}
          />
        </div>
        <div hidden={!showsMore} className="flex min-w-0 flex-[1_1_19rem] items-center gap-1">
          <VersionPicker
            view={view}
            number={number}
            label="Version"
            onPick={(one) => pick(one === latest ? undefined : one)}
          />
          <IconButton
            icon={Columns2}
            label="Compare versions"
            aria-pressed={other !== undefined}
            className="aria-pressed:bg-accent-soft aria-pressed:text-accent"
            disabled={neighbour === undefined}
            onClick={() => compare(other ? undefined : neighbour)}
          />
          <IconButton icon={FileJson} label="Export source" onClick={() => attempt(exportSource())} />
          <IconButton icon={Trash2} label="Delete view" onClick={() => setDeleting(true)} />
        </div>
        <div hidden={!showsMore} className="flex min-w-0 flex-[1_1_19rem] items-center gap-1">
          <Input
            aria-label="Tags"
            placeholder="Tags, with commas between"
            maxLength={200}
            value={typedTags ?? view.tags.join(", ")}
            onChange={({ target }) => {
              setTypedTags(target.value);
              mark({ tags: parseTags(target.value) });
            }}
            onBlur={() => setTypedTags(undefined)}
          />
          {!inTab && !current.isForm && (
            <IconButton icon={MessageSquarePlus} label="Change in a new chat" onClick={() => attempt(bring())} />
          )}
          {!inTab && (
            <IconButton
              icon={ExternalLink}
              label="Open in a tab"
              onClick={() => chrome.tabs.create({ url: tabUrlOf(viewKey) })}
            />
          )}
          {!view.isArchived && <IconButton icon={Archive} label="Archive" onClick={() => mark({ isArchived: true })} />}
        </div>
      </div>
      <div className="flex shrink-0 flex-col gap-2 px-2 pb-2 empty:hidden">
        {isDeleting && (
          <ConfirmNotice
            title="Delete this view, its versions and your input?"
            yes="Delete"
            no="Keep"
            onYes={() => attempt(remove())}
            onNo={() => setDeleting(false)}
          />
        )}
        {number !== latest && (
          <Notice buttons={{ [`Revert to version ${number}`]: revert }}>An older version takes no input.</Notice>
        )}
        {view.isArchived && (
          <Notice buttons={{ Unarchive: () => mark({ isArchived: false }) }}>This view is archived.</Notice>
        )}
        {failure && <Notice tone="danger">{failure}</Notice>}
      </div>
      <p className="shrink-0 border-y bg-raised px-3 py-1 text-muted text-xs">
        <span className="font-medium text-ink">
          Drawn by <Author client={view.client} />.
        </span>{" "}
        It gets what you enter. Nothing here grants a permission.
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold nothing else to focus */}
      <section aria-label="View" tabIndex={0} className="relative min-h-0 flex-1 overflow-y-auto p-3 -outline-offset-2">
        {other !== undefined && <Comparison view={view} number={number} other={other} onPickOther={compare} />}
        {!other && number === latest && (
          <Current key={current.isForm ? latest : 0} view={view} version={current} entries={entries} act={opened.act} />
        )}
        {!other && number !== latest && <OlderVersion view={view} number={number} />}
      </section>
      <div className="shrink-0 border-t px-3 py-1.5 text-xs">
        {takesRequests && <Requests entries={entries} act={opened.act} />}
        <p role="alert" className="font-medium text-danger">
          {refusal}
        </p>
        <p aria-live="polite" className="text-muted">
          <InputStatus viewKey={viewKey} entries={entries} />
        </p>
      </div>
    </div>
  );
}
