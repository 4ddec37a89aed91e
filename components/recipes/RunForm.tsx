import { Play, Square } from "lucide-react";
import type { FormEvent, ReactNode } from "react";
import { useEffect, useMemo } from "react";
import type { Perform } from "../../lib/screens/client/runner";
import type { RunProps } from "../../lib/screens/recipes/running";
import { formOf, putAway } from "../../lib/screens/recipes/running";
import { Members } from "../schema-form/ValueField";
import { Button } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { RunReport } from "./RunReport";

const DOES_NOT_FIT = "The recipe can't take this value.";

/** A recipe's parameters, the button that runs it, and its last run. */
export function RunForm({ perform, ...props }: RunProps & { perform: Perform }): ReactNode {
  const { recipe, runner } = props;
  const shape = useMemo(() => formOf(recipe), [recipe]);
  const { draft, issues, run } = useStore(runner);
  const isRunning = run?.phase === "running";
  useEffect(() => {
    // A run that stopped keeps its tab, since the person may finish the task there.
    const onClose = (): unknown => run?.phase === "ended" && run.outcome.status === "done" && putAway(runner);
    addEventListener("pagehide", onClose);
    return () => removeEventListener("pagehide", onClose);
  }, [runner, run]);
  function submit(event: FormEvent): void {
    event.preventDefault();
    putAway(runner);
    void runner.start(shape, perform);
  }
  // Once it has run, the issues are the hub's, in a validator's words. Each field's hint has its limits.
  const shown = run ? issues.map(({ path }) => ({ path, message: DOES_NOT_FIT })) : issues;
  return (
    <>
      <form noValidate className="flex flex-col gap-3" onSubmit={submit}>
        {shape.kind === "object" && (
          <fieldset disabled={isRunning} className="flex min-w-0 flex-col gap-3">
            <Members label="Values" shape={shape} value={draft} path={[]} issues={shown} onChange={runner.edit} />
          </fieldset>
        )}
        <div className="flex gap-2">
          <Button type="submit" variant="primary" icon={Play} disabled={isRunning}>
            Run
          </Button>
          {isRunning && (
            <Button icon={Square} onClick={runner.cancel}>
              Stop
            </Button>
          )}
        </div>
      </form>
      {run && <RunReport key={run.startedAt} {...props} run={run} />}
    </>
  );
}
