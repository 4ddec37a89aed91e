import { Check, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { stateOf } from "../../lib/screens/chat/calls/outcome";
import type { Call } from "../../lib/screens/chat/format";
import type { Pair } from "../../lib/screens/evals/grade";
import type { Trial } from "../../lib/screens/evals/trial";
import type { ExpectedCall } from "../../lib/shared/evals/format";
import { OutcomeBadge } from "../result/OutcomeView";
import { ResultView } from "../result/ResultView";
import { Badge, type Tone } from "../ui/Badge";
import { LongText } from "../ui/LongText";
import { Notice } from "../ui/Notice";

export const OUTCOMES: Record<Trial["outcome"], { word: string; tone: Tone }> = {
  pass: { word: "Passed", tone: "success" },
  fail: { word: "Failed", tone: "danger" },
  error: { word: "Broke off", tone: "warning" },
  skipped: { word: "Skipped", tone: "neutral" },
};

const MAX_PROBLEMS = 10;
const ONE_LINE = 60;

function Json({ value }: { value: unknown }): ReactNode {
  const short = JSON.stringify(value);
  const text = short.length > ONE_LINE ? JSON.stringify(value, null, 2) : short;
  return (
    <div className="font-mono text-xs/5">
      <LongText text={text} first={1500} />
    </div>
  );
}

const Side = ({ title, children }: { title: string; children: ReactNode }): ReactNode => (
  <div className="min-w-0">
    <p className="text-muted text-xs">{title}</p>
    {children || <p className="text-muted">Nothing</p>}
  </div>
);

const ExpectedCallView = ({ call: { functionName, arguments: args, result } }: { call: ExpectedCall }): ReactNode => (
  <>
    <p className="font-medium font-mono">{functionName}</p>
    {args ? <Json value={args} /> : <p className="text-muted text-xs">Any arguments</p>}
    {result !== undefined && <Json value={{ result }} />}
  </>
);

function ActualCallView({ call }: { call: Call }): ReactNode {
  const { label, arguments: args, state, result } = call;
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <p className="flex flex-wrap items-center gap-1.5">
        <span className="font-medium font-mono">{label}</span>
        {state === "skipped" ? <Badge>Not sent</Badge> : <OutcomeBadge outcome={stateOf(call)} />}
      </p>
      <Json value={args} />
      {result && (
        <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
          <summary className="w-fit py-1 text-muted text-xs">
            {state === "answered" ? "Result" : "What the model was told"}
          </summary>
          {isOpen && <ResultView result={result} />}
        </details>
      )}
    </>
  );
}

function PairView({ pair: { expected, problems }, call }: { pair: Pair; call?: Call }): ReactNode {
  return (
    <li className="flex gap-2 rounded-lg border p-2">
      {problems.length ? (
        <X role="img" aria-label="Wrong" className="text-danger" />
      ) : (
        <Check role="img" aria-label="Right" className="text-success" />
      )}
      <div className="grid min-w-0 flex-1 gap-2 sm:grid-cols-2">
        <Side title="Expected">{expected && <ExpectedCallView call={expected} />}</Side>
        <Side title="Actual">{call && <ActualCallView call={call} />}</Side>
        {problems.length > 0 && (
          <p className="whitespace-pre-line text-danger sm:col-span-2">{problems.slice(0, MAX_PROBLEMS).join("\n")}</p>
        )}
      </div>
    </li>
  );
}

/** One run of a case: each expected call beside the one that was made. */
export function TrialView({ trial: { outcome, note, pairs, calls, answer } }: { trial: Trial }): ReactNode {
  const unjudged = calls.filter((_call, index) => !pairs.some(({ actual }) => actual === index));
  return (
    <>
      {note && <Notice tone={OUTCOMES[outcome].tone}>{note}</Notice>}
      {outcome === "pass" && !calls.length && <p className="text-muted">No call was required, and none was made.</p>}
      <ol className="flex flex-col gap-2 empty:hidden">
        {[...pairs.entries()].map(([index, pair]) => (
          <PairView key={index} pair={pair} call={calls[pair.actual ?? -1]} />
        ))}
        {unjudged.map((call) => (
          <li key={call.id} className="rounded-lg border p-2">
            <ActualCallView call={call} />
          </li>
        ))}
      </ol>
      {answer.trim() && (
        <Side title="The model said">
          <LongText text={answer.trim()} first={1000} />
        </Side>
      )}
    </>
  );
}
