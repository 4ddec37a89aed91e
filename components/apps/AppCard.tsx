import { AppWindow, Play } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { type AppCall, foreignPage, loadApp } from "../../lib/screens/apps/launch";
import type { AppResource } from "../../lib/screens/apps/resource";
import { settle } from "../../lib/screens/client/app-arrivals";
import { siteOf } from "../../lib/screens/client/groups";
import { messageOf } from "../../lib/shared/util/errors";
import { shorten } from "../../lib/shared/util/format";
import { Request } from "../sandbox/Request";
import { Button } from "../ui/Button";
import { Notice, Spinner } from "../ui/Notice";
import type { ResultAppProps } from "./AppFrame";
import { AppFrame } from "./AppFrame";

type Stage =
  | { at: "closed"; hasRun?: true }
  | { at: "loading" }
  | { at: "failed"; reason: string }
  | { at: "asking"; resource: AppResource; url: string }
  | { at: "running"; resource: AppResource };

interface AppCardProps extends Pick<ResultAppProps, "onMessage"> {
  call: AppCall;
  startsOpen: boolean;
}

/** One app, in a border that says whose it is. */
export function AppCard({ call, startsOpen, onMessage }: AppCardProps): ReactNode {
  const [stage, setStage] = useState<Stage>({ at: startsOpen ? "loading" : "closed" });
  const title = `App from ${siteOf(call.stamp.origin)}`;
  const open = (): void => setStage({ at: "loading" });
  const close = (): void => setStage({ at: "closed", hasRun: true });

  useEffect(() => {
    if (stage.at === "failed" || stage.at === "asking") settle(call.stamp.id);
    if (stage.at !== "loading") return;
    const stop = new AbortController();
    loadApp(call, stop.signal)
      .then((resource): Stage => {
        const url = foreignPage(call.stamp, resource);
        return url ? { at: "asking", resource, url } : { at: "running", resource };
      })
      .catch(
        (error: unknown): Stage => ({ at: "failed", reason: messageOf(error).replace(/^(MCP error -?\d+: )+/, "") }),
      )
      .then((next) => {
        if (!stop.signal.aborted) setStage(next);
      });
    return () => stop.abort();
  }, [call, stage.at]);

  const heading = (detail: string, action?: ReactNode): ReactNode => (
    <div className="flex min-h-9 items-center gap-2 bg-raised py-1 pr-1 pl-2.5 text-xs">
      {stage.at === "loading" ? <Spinner /> : <AppWindow className="text-muted" />}
      <div className="min-w-0 flex-1">
        <p className="truncate font-medium">{title}</p>
        <p className="line-clamp-2 text-muted" title={detail}>
          {detail}
        </p>
      </div>
      {action}
    </div>
  );
  const openButton = (
    <Button small icon={Play} autoFocus={stage.at === "closed" && stage.hasRun} onClick={open}>
      {stage.at === "failed" ? "Try again" : "Open app"}
    </Button>
  );
  return (
    <section aria-label={title} className="overflow-hidden rounded-lg border text-sm">
      {stage.at === "running" && (
        <AppFrame
          call={call}
          resource={stage.resource}
          title={title}
          heading={heading}
          onMessage={onMessage}
          onClose={close}
          onRestart={open}
        />
      )}
      {stage.at === "loading" && heading("Loading…")}
      {stage.at === "asking" && heading("Not running")}
      {(stage.at === "closed" || stage.at === "failed") && heading("Not running", openButton)}
      {stage.at === "failed" && (
        <div className="p-2">
          <Notice tone="danger" title="The app can't be shown">
            {shorten(stage.reason, 500)}
          </Notice>
        </div>
      )}
      {stage.at === "asking" && (
        <Request
          title={`Load this app from ${siteOf(stage.url)}?`}
          text={shorten(stage.url, 2000)}
          action="Load it"
          onAnswer={(agreed) => (agreed ? setStage({ at: "running", resource: stage.resource }) : close())}
        />
      )}
    </section>
  );
}
