import { TriangleAlert } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { ownAct, type ShownAct, stepsOf } from "../../lib/screens/approvals/acts";
import { type ApprovalGroup, crossingSentence, isRequest } from "../../lib/screens/approvals/consequences";
import { listOfSites, siteName } from "../../lib/screens/approvals/wording";
import { reasonToAlwaysAsk, sitesOf } from "../../lib/shared/policy/decide";
import { countOf } from "../../lib/shared/util/format";
import { onDemand } from "../ui/on-demand";
import { ActName, ActValues, Quoted } from "./Act";

const ProposedRun = onDemand(() => import("./ProposedRun"));

/** Smaller than a notice, so that the values stay in sight under it in a narrow panel. */
function Warning({ children }: { children: ReactNode }): ReactNode {
  if (!children) return null;
  return (
    <p role="status" className="flex gap-1.5 rounded-lg bg-warning-soft px-2 py-1 text-warning text-xs">
      <TriangleAlert className="mt-px size-3.5" />
      <span className="min-w-0">{children}</span>
    </p>
  );
}

function Steps({ steps }: { steps: ShownAct[] }): ReactNode {
  return (
    <ol aria-label="Steps" className="list-decimal space-y-1 pl-5 marker:text-muted marker:text-xs">
      {steps.map((step, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: steps have no identity but their place
        <li key={index} className={step.label && "-ml-5 list-none"}>
          {step.label && <p className="text-muted text-xs">{step.label}</p>}
          <ActName act={step} />
          {step.origin && ` on ${siteName(step.origin)}`}
          <ActValues act={step} />
        </li>
      ))}
    </ol>
  );
}

function headingAct(approvals: ApprovalGroup, steps: number): ShownAct {
  const [first] = approvals;
  if (isRequest(first)) return { verb: "Work", values: {} };
  return approvals.length > 1 ? { verb: `Take ${countOf(steps, "step")}`, values: {} } : ownAct(first);
}

/** What would happen and where, then what could come of it, then the values. */
export function CallSummary({ approvals }: { approvals: ApprovalGroup }): ReactNode {
  const [first] = approvals;
  const steps = useMemo(() => stepsOf(approvals), [approvals]);
  const act = useMemo(() => headingAct(approvals, steps.length), [approvals, steps]);
  const { startsRun, inRun } = first;
  const sites = sitesOf(first);
  const destinations = [...new Set(approvals.flatMap((approval) => approval.destinations ?? []))];
  return (
    <>
      <h3 className="font-semibold text-sm">
        <ActName act={act} />
        {sites.length > 0 && ` on ${listOfSites(sites)}`}?
      </h3>
      {inRun && (
        <p>
          For row {inRun.row} in the run of <Quoted text={inRun.title} />. Deny pauses the run.
        </p>
      )}
      {destinations.length > 0 && <p>Leads to {listOfSites(destinations)}.</p>}
      <Warning>{first.alwaysAsks}</Warning>
      <Warning>{reasonToAlwaysAsk({ risky: first.risky })}</Warning>
      <Warning>{crossingSentence(approvals)}</Warning>
      <Warning>
        {!!startsRun?.repeats &&
          `An earlier run has sent ${startsRun.repeats} of these rows, or may have. The site could get them twice.`}
      </Warning>
      {isRequest(first) && (
        <p>
          <span className="text-muted text-xs">Its reason</span>{" "}
          <Quoted text={String(first.arguments.purpose)} length={500} />
        </p>
      )}
      {startsRun ? <ProposedRun {...startsRun} /> : <ActValues act={act} />}
      {steps.length > 0 && <Steps steps={steps} />}
      {!!first.act?.kept?.steps && <p className="text-muted">Unchanged: {countOf(first.act.kept.steps, "step")}.</p>}
    </>
  );
}
