import type { Progress } from "@modelcontextprotocol/sdk/types.js";
import { ChevronRight } from "lucide-react";
import { memo, type ReactNode, useState } from "react";
import { headlineOf, isForModel, originOf, runIdOf, stateOf } from "../../lib/screens/chat/calls/outcome";
import type { Call } from "../../lib/screens/chat/format";
import { openChat } from "../../lib/screens/chat/window/open-chat";
import { siteOf } from "../../lib/screens/client/groups";
import { openTabs, showTab } from "../../lib/screens/client/tabs";
import { fileLinksOf } from "../../lib/shared/files/link";
import { ERROR_KEY } from "../../lib/shared/protocol/contract";
import { formatDuration, shorten } from "../../lib/shared/util/format";
import { ResultApp } from "../apps/ResultApp";
import { FileChip } from "../files/FileChip";
import { OutcomeBadge, OutcomeView } from "../result/OutcomeView";
import { ResultView } from "../result/ResultView";
import { Button } from "../ui/Button";
import { ErrorBoundary } from "../ui/ErrorBoundary";
import { useStore } from "../ui/hooks";
import { JsonTree } from "../ui/JsonTree";
import { Elapsed } from "../ui/Notice";
import { onDemand } from "../ui/on-demand";
import { SiteIcon } from "../ui/SiteIcon";
import { SwitchNotice } from "../user-scripts/SwitchNotice";

const InlineView = onDemand(() => import("./InlineView"));

const RunCard = onDemand(() => import("../runs/RunCard"));

const Heading = ({ children }: { children: string }): ReactNode => (
  <p className="font-medium text-muted text-xs">{children}</p>
);

const Dot = (): ReactNode => <span className="w-3 shrink-0 text-center"> · </span>;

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
function CallApp({ call }: { call: Call }): ReactNode {
  return (
    <div className="flex flex-col gap-1.5 px-1.5 pb-1.5 empty:hidden">
      {call.result && <ResultApp result={call.result} input={call.arguments} onMessage={send} />}
    </div>
  );
}

/** What came back, and under Details the call as the model made and heard it. */
function Opened({ call }: { call: Call }): ReactNode {
  const result = <ErrorBoundary>{call.result && <ResultView result={call.result} />}</ErrorBoundary>;
  const hasResultToRead = !!call.result && !isForModel(call);
  return (
    <div className="flex flex-col gap-1 border-t px-2.5 py-2">
      {hasResultToRead && result}
      <details open={!hasResultToRead} className="space-y-1">
        <summary className="w-fit rounded py-1 font-medium text-accent text-xs">Details</summary>
        <Heading>Arguments</Heading>
        {Object.keys(call.arguments).length ? <JsonTree value={call.arguments} /> : <p className="text-muted">None</p>}
        {call.result && !hasResultToRead && <Heading>What the model was told</Heading>}
        {!hasResultToRead && result}
      </details>
    </div>
  );
}

function YourTurn({ tabId }: { tabId: number }): ReactNode {
  const tab = useStore(openTabs()).tabs.get(tabId);
  if (!tab) return null;
  return (
    <div className="flex items-center gap-2 px-2.5 pb-2">
      <p className="flex-1 text-muted text-xs">The page waits for you to check it and go on.</p>
      <Button small variant="primary" onClick={() => showTab(tab)}>
        Go to the tab
      </Button>
    </div>
  );
}

interface CallCardProps {
  call: Call;
  progress?: Progress;
  startsOpen?: boolean;
  /** The view to draw under it. */
  viewKey?: string;
}

export const CallCard = memo(function CallCard({
  call,
  progress,
  startsOpen = false,
  viewKey,
}: CallCardProps): ReactNode {
  const [chosen, setOpen] = useState<boolean>();
  const isOpen = chosen ?? (startsOpen && !isForModel(call));
  const outcome = stateOf(call, progress);
  const { headline, detail } = headlineOf(call);
  const isRunning = call.state === "running";
  const needsSwitch = call.result?._meta?.[ERROR_KEY] === "user_scripts_off";
  const note = outcome.status === "running" ? progress?.message : detail;
  const origin = originOf(call);
  const runId = runIdOf(call);
  const label = shorten(call.label, 200);
  return (
    <article aria-label={`Call to ${label}`} className="rounded-xl border">
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
        className="flex w-full items-center gap-2 rounded-xl py-1.5 pr-1.5 pl-2.5 text-left hover:bg-hover"
      >
        <SiteIcon url={call.url ?? origin} />
        {/* The site follows on the same line if there is room. On a line of its own, its dot is clipped. */}
        <span className="flex min-w-0 flex-1 flex-wrap items-baseline overflow-hidden text-sm">
          <bdi title={label} className="line-clamp-2 pr-3 font-medium">
            {shorten(headline, 200)}
          </bdi>
          <span className="-ml-3 flex min-w-0 text-muted text-xs">
            {origin && <Dot />}
            {origin && <span className="truncate">{siteOf(origin)}</span>}
            {/* In a narrow panel, where it ran matters more than how long it took. */}
            <span aria-live="off" className={`flex shrink-0 tabular-nums ${origin ? "max-[22rem]:hidden" : ""}`}>
              {(isRunning || call.ms !== undefined) && <Dot />}
              {isRunning ? <Elapsed since={call.startedAt} /> : call.ms !== undefined && formatDuration(call.ms)}
            </span>
          </span>
        </span>
        {!runId && <OutcomeBadge outcome={outcome} />}
        <ChevronRight className={`text-muted transition-transform ${isOpen ? "rotate-90" : ""}`} />
      </button>
      {note && (
        <p className="whitespace-pre-line px-2.5 pb-2 text-muted text-xs">{shorten(note, isOpen ? 4000 : 240)}</p>
      )}
      {!needsSwitch && <OutcomeView outcome={outcome} className="px-2.5 pb-2 text-xs" />}
      {needsSwitch && (
        <div className="px-2.5 pb-2 empty:hidden">
          <SwitchNotice />
        </div>
      )}
      {isRunning && progress?.total ? (
        <progress
          aria-label="Progress"
          className="mx-2.5 mb-2 w-[calc(100%-1.25rem)]"
          value={progress.progress}
          max={progress.total}
        />
      ) : null}
      {outcome.status === "turn" && call.tabId !== undefined && <YourTurn tabId={call.tabId} />}
      {!isOpen && call.result && (
        <div className="flex flex-wrap gap-1 px-2.5 pb-2 empty:hidden">
          {fileLinksOf(call.result).map(({ uri, name }) => (
            <FileChip key={uri} uri={uri} name={name} />
          ))}
        </div>
      )}
      {viewKey && <InlineView viewKey={viewKey} />}
      {runId && <RunCard id={runId} />}
      <CallApp call={call} />
      {isOpen && <Opened call={call} />}
    </article>
  );
});
