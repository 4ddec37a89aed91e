import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { FileDown } from "lucide-react";
import type { ReactNode } from "react";
import type { RunState } from "../../lib/screens/client/runner";
import { download } from "../../lib/screens/results/download";
import { runningState } from "../../lib/screens/results/outcome-words";
import { STACK_KEY } from "../../lib/shared/protocol/contract";
import { formatDuration, shorten } from "../../lib/shared/util/format";
import { ResultApp } from "../apps/ResultApp";
import { OutcomeBadge, OutcomeView, ResultOrDetails } from "../result/OutcomeView";
import { IconButton } from "../ui/Button";
import { Elapsed, Spinner } from "../ui/Notice";
import { OutputCheck } from "./OutputCheck";

/** Where a page's tool threw, without the frames of Tabwire's own scripts. */
function Stack({ result }: { result: Pick<CallToolResult, "_meta"> }): ReactNode {
  const frames = String(result._meta?.[STACK_KEY] ?? "")
    .split("\n")
    .filter((line) => /^ {4}at /.test(line) && !line.includes(location.origin))
    .map((line) => line.trim());
  if (!frames.length) return null;
  const [, url, line] = /([^\s(]+):(\d+):\d+\)?$/m.exec(frames.join("\n")) ?? [];
  return (
    <section aria-label="Stack" className="wrap-anywhere flex flex-col gap-1 rounded-lg border px-3 py-2 text-xs/5">
      <h4 className="font-medium">{url ? `Thrown on line ${line} of ${url}` : "Thrown"}</h4>
      <pre className="whitespace-pre-wrap font-mono text-muted">{frames.join("\n")}</pre>
    </section>
  );
}

function Body({ run }: { run: RunState }): ReactNode {
  if (run.phase === "ended")
    return (
      run.result && (
        <>
          <ResultApp result={run.result} />
          <ResultOrDetails result={run.result} />
          <Stack result={run.result} />
        </>
      )
    );
  const { progress, total, message } = run.progress ?? {};
  return (
    <>
      <p className="flex items-center gap-2 text-muted">
        <Spinner />
        {shorten(message || "Waiting for the page…", 500)}
      </p>
      {total ? <progress aria-label="Progress" value={progress} max={total} /> : null}
    </>
  );
}

/** One run: its state, its time, and its progress or result. */
export function RunView({ run, outputSchema }: { run: RunState; outputSchema?: object }): ReactNode {
  const outcome = run.phase === "running" ? runningState(run.progress) : run.outcome;
  const result = run.phase === "ended" && run.result;
  return (
    <section aria-label="Result" className="flex flex-col gap-2">
      <div className="flex h-7 items-center gap-2 text-muted text-xs">
        <h3 className="font-medium">Result</h3>
        <span role="status" className="flex">
          <OutcomeBadge outcome={outcome} />
        </span>
        <span className="mr-auto tabular-nums">
          {run.phase === "running" ? <Elapsed since={run.startedAt} /> : formatDuration(run.ms)}
        </span>
        {result && (
          <IconButton
            icon={FileDown}
            label="Save the whole MCP result"
            onClick={() => download("mcp-result.json", JSON.stringify(result, null, 2))}
          />
        )}
      </div>
      <OutcomeView outcome={outcome} />
      {outputSchema && result && !result.isError && (
        <OutputCheck key={`check ${run.startedAt}`} schema={outputSchema} result={result} />
      )}
      <Body key={run.startedAt} run={run} />
    </section>
  );
}
