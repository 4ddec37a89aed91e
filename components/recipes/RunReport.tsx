import type { ReactNode } from "react";
import { useState } from "react";
import type { RunState } from "../../lib/screens/client/runner";
import { openTabs } from "../../lib/screens/client/tabs";
import { faultsInWords } from "../../lib/screens/recipes/faults";
import { hasLostElement, indexToResume } from "../../lib/screens/recipes/mend";
import type { EndedRun, RunProps } from "../../lib/screens/recipes/running";
import { resultOf, takeTab } from "../../lib/screens/recipes/running";
import { explain, runningState } from "../../lib/screens/results/outcome-words";
import type { Issue } from "../../lib/screens/schema-form/issues";
import { outcomeSoFar } from "../../lib/shared/calls/outcome";
import { ISSUES_KEY } from "../../lib/shared/protocol/contract";
import type { ShownStep } from "../result/OutcomeView";
import { StepList } from "../result/OutcomeView";
import { ResultView } from "../result/ResultView";
import { Failure } from "../ui/feedback";
import { reveal, useStore } from "../ui/hooks";
import { Notice } from "../ui/Notice";
import { Repair } from "./Repair";

function Progress({ progress }: RunState & { phase: "running" }): ReactNode {
  // A notice that the recipe waits for the person has no steps.
  const [known, setKnown] = useState<{ progress?: object; steps: ShownStep[] }>({ steps: [] });
  if (known.progress !== progress) setKnown({ progress, steps: outcomeSoFar(progress)?.steps ?? known.steps });
  const { status } = runningState(progress);
  const last = known.steps.at(-1);
  if (last) return <StepList steps={known.steps.with(-1, { ...last, status })} />;
  return <Notice busy>{progress?.message ?? "Starting…"}</Notice>;
}

function Ending({ run, ...props }: RunProps & { run: EndedRun }): ReactNode {
  const { outcome, result } = run;
  const tab = useStore(openTabs()).tabs.get(outcome.tab?.tabId ?? -1);
  const buttons = tab && { "Open the tab": () => takeTab(tab) };
  if (outcome.status === "done") {
    const { sentence, details } = resultOf(props.recipe, run);
    return (
      <>
        <Notice tone="success" buttons={buttons}>
          <p className="wrap-anywhere">{sentence}</p>
        </Notice>
        {details && <ResultView result={details} />}
      </>
    );
  }
  const faults = (result?._meta?.[ISSUES_KEY] as Issue[] | undefined)?.filter(({ path }) => path[0] === "steps");
  if (faults?.length) return <Failure title="Nothing ran" reason={faultsInWords(faults)} />;
  if (indexToResume(props.recipe, outcome) !== undefined && tab)
    return <Repair {...props} outcome={outcome} tab={tab} isLost={hasLostElement(result)} />;
  return (
    <Notice tone={outcome.status === "refused" ? "danger" : "warning"} buttons={buttons}>
      <p className="wrap-anywhere">{explain(outcome)}</p>
    </Notice>
  );
}

/** A recipe's steps as they happen, and then what came of them. */
export function RunReport({ run, ...props }: RunProps & { run: RunState }): ReactNode {
  return (
    <section aria-label="Result" className="flex flex-col gap-2">
      {run.phase === "running" ? (
        <Progress {...run} />
      ) : (
        <>
          <StepList steps={run.outcome.steps ?? []} />
          <div ref={reveal} className="flex flex-col gap-2">
            <Ending {...props} run={run} />
          </div>
        </>
      )}
    </section>
  );
}
