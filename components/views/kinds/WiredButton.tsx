import { type ReactNode, useContext, useId, useLayoutEffect, useRef } from "react";
import { recipes } from "../../../lib/data/recipes/stored";
import type { ElementOf, WiredCall } from "../../../lib/data/views/elements";
import { listOfSites } from "../../../lib/screens/approvals/wording";
import { argumentsOf, buttonRuns, runButton, runKeyOf } from "../../../lib/screens/views/wired";
import { waitOf } from "../../../lib/shared/calls/outcome";
import { sitesOfRecipe, toolNameOf } from "../../../lib/shared/recipes/recipe";
import { ActValues } from "../../approvals/Act";
import { ArgumentsText } from "../../approvals/ArgumentsText";
import { TOO_SOON, useSteady } from "../../approvals/steady";
import { VisibleText } from "../../approvals/VisibleText";
import { OutcomeBadge, OutcomeView, ResultOrDetails } from "../../result/OutcomeView";
import { useStore } from "../../ui/hooks";
import { Notice } from "../../ui/Notice";
import { ControlsContext } from "./context";
import { ViewButton } from "./ViewButton";

function Target({ call: { origin, name } }: { call: WiredCall }): ReactNode {
  const recipe = useStore(recipes).value.find((one) => toolNameOf(one) === name);
  const sites = origin ? [origin] : recipe && sitesOfRecipe(recipe);
  return (
    <p className="text-muted text-xs">
      Tabwire runs{" "}
      <span className="font-mono text-ink">
        <VisibleText text={name} />
      </span>{" "}
      {sites ? <VisibleText text={`on ${listOfSites(sites)}`} /> : "(you have no such recipe)"}
    </p>
  );
}

/** A button that calls a tool. The view gives only its label: what stands under it is Tabwire's. */
export function WiredButton({ element, call }: { element: ElementOf<"button">; call: WiredCall }): ReactNode {
  const { id, label, primary, disabled } = element;
  const { entries, act, view, inputs = [] } = useContext(ControlsContext);
  const runKey = view ? runKeyOf(view, id, call) : "";
  const { stop, progress, result, outcome } = useStore(buttonRuns)[runKey] ?? {};
  const { row, wasEarly, disturb, guarded } = useSteady();
  const details = useId();
  // An older version has no inputs to fill in.
  const { args, problem: unfilled } = view ? argumentsOf(call, inputs, entries) : { args: call.arguments };

  // When the client changes what the button does, it has to be read again. The person's own typing needn't be.
  const meaning = JSON.stringify([element, args]);
  const revision = view?.revision;
  const last = useRef({ meaning, revision });
  useLayoutEffect(() => {
    if (last.current.meaning !== meaning && last.current.revision !== revision) disturb();
    last.current = { meaning, revision };
  }, [meaning, revision, disturb]);

  function run(): void {
    if (!view || !args || buttonRuns.get()[runKey]?.stop) return;
    void runButton(runKey, view, call, args).then((code) => act?.({ type: "call", id, outcome: code }));
  }
  return (
    <div className="flex flex-col gap-1.5 rounded-lg border p-2">
      <div ref={row} className="flex self-start">
        <ViewButton
          primary={primary}
          disabled={disabled || !view || !args}
          aria-describedby={details}
          {...(stop ? { "aria-disabled": true } : guarded(run))}
        >
          {label}
        </ViewButton>
      </div>
      <div id={details}>
        <Target call={call} />
        {args && <ActValues act={{ values: args }} />}
        {unfilled && <p className="text-danger text-xs">{unfilled}</p>}
      </div>
      {args && Object.keys(args).length > 0 && (
        <details>
          <summary className="w-fit rounded py-1 text-muted text-xs">Details</summary>
          <ArgumentsText text={JSON.stringify(args, null, 2)} />
        </details>
      )}
      <div aria-live="polite" className="flex flex-col gap-1 empty:hidden">
        {wasEarly && <p className="text-muted text-xs">{TOO_SOON}</p>}
        {stop && (
          <Notice busy buttons={{ Stop: stop }}>
            {waitOf(progress) === "approval" ? "Waiting for you to allow it." : (progress?.message ?? "Running…")}
          </Notice>
        )}
        {outcome && (
          <p className="flex">
            <OutcomeBadge outcome={outcome} />
          </p>
        )}
        {outcome && <OutcomeView outcome={outcome} />}
        {result && <ResultOrDetails result={result} />}
      </div>
    </div>
  );
}
