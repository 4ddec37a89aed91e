import { ScanText, Square } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { siteOf } from "../../lib/screens/client/groups";
import { openTabs } from "../../lib/screens/client/tabs";
import { stepsSoFar } from "../../lib/screens/recipes/from-recording";
import { cancelRecording, recordReading, stopRecording } from "../../lib/screens/recipes/recording";
import type { Recording } from "../../lib/shared/protocol/recording";
import { countOf } from "../../lib/shared/util/format";
import { Button } from "../ui/Button";
import { ConfirmNotice, Failure, useAttempt } from "../ui/feedback";
import { takeFocus, useStore } from "../ui/hooks";
import { Notice } from "../ui/Notice";
import { Sentence } from "./StepRow";
/** What is being recorded, what can't be, and the ways to end it. */
export function RecordingNotice({ current }: { current: Recording }): ReactNode {
  const { active } = useStore(openTabs());
  const [isCancelling, setCancelling] = useState(false);
  const [pointing, setPointing] = useState<AbortController>();
  const [failure, attempt] = useAttempt();
  useEffect(() => () => pointing?.abort(), [pointing]);
  const steps = stepsSoFar(current);
  const last = steps.at(-1);
  const event = current.events.findLast(({ recorded }) => recorded !== "focus");
  const isElsewhere = !!active && !current.tabs.some(({ id }) => id === active.id);

  function read(): void {
    const own = new AbortController();
    setPointing(own);
    attempt(recordReading(current, own.signal).finally(() => setPointing(undefined)));
  }
  if (isCancelling)
    return (
      <ConfirmNotice
        title="Discard this recording?"
        yes="Discard"
        no="Keep recording"
        onYes={cancelRecording}
        onNo={() => setCancelling(false)}
      >
        <p>What you did on the site stays done.</p>
      </ConfirmNotice>
    );
  const actions = (
    <>
      <Button ref={takeFocus} small variant="primary" icon={Square} onClick={stopRecording}>
        Stop recording
      </Button>
      <Button small className="bg-surface" icon={ScanText} onClick={pointing ? () => setPointing(undefined) : read}>
        {pointing ? "Stop pointing" : "Read a value"}
      </Button>
      <Button small variant="quiet" onClick={() => setCancelling(true)}>
        Cancel
      </Button>
    </>
  );
  return (
    <>
      <Notice tone="accent" title={`Recording on ${siteOf(current.url)}`} action={actions}>
        <p>
          {pointing
            ? "Click the value on the page."
            : "Do the task in that tab, and stop once the site shows that it worked. Passwords, codes and card numbers are left out."}
        </p>
        {last && (
          <p className="wrap-anywhere mt-1 text-xs">
            {countOf(steps.length, "step")} so far. Last: <Sentence step={last} />
          </p>
        )}
      </Notice>
      {event?.recorded === "ask" && <Notice tone="warning">{event.why} The recipe will hand you the tab here.</Notice>}
      {isElsewhere && (
        <Notice tone="warning">What you do in this tab isn't recorded. Only tabs that the task opens are.</Notice>
      )}
      <Failure reason={failure} />
    </>
  );
}
