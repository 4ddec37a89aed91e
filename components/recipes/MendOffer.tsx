import type { ReactNode } from "react";
import { useEffect, useState } from "react";
import { bareRecipe, recipes } from "../../lib/data/recipes/stored";
import type { Call } from "../../lib/screens/chat/format";
import { createRunners } from "../../lib/screens/client/runner";
import { openTabs } from "../../lib/screens/client/tabs";
import { saveRecipe, titleOf } from "../../lib/screens/recipes/library";
import { askToMend, indexToResume, resumedCalls } from "../../lib/screens/recipes/mend";
import { outcomeOf } from "../../lib/shared/calls/outcome";
import { toolNameOf } from "../../lib/shared/recipes/recipe";
import { useStore } from "../ui/hooks";
import { Notice } from "../ui/Notice";
import { Repair } from "./Repair";
import { RunReport } from "./RunReport";

const runnerOf = createRunners();

/** Under a chat's turn whose recipe lost an element. Going on is the person's own call, and no model takes part. */
export default function MendOffer({ call }: { call: Call }): ReactNode {
  const stored = useStore(recipes).value.find((one) => one.enabled && toolNameOf(one) === call.name);
  const runner = runnerOf(JSON.stringify([call.id, call.result?._meta]), () => call.arguments);
  const { run } = useStore(runner);
  const outcome = outcomeOf(call.result ?? { content: [] });
  const tab = useStore(openTabs()).tabs.get(outcome.tab?.tabId ?? -1);
  const key = `${call.id} in ${outcome.tab?.tabId}`;
  const [wasResumed, setResumed] = useState(true);
  useEffect(() => {
    void resumedCalls.load().then((calls) => setResumed(calls.has(key)));
  }, [key]);
  if (!stored) return null;
  const recipe = bareRecipe(stored);
  const props = { recipe, runner, keep: stored.package ? undefined : saveRecipe, isStored: true };
  if (run) return <RunReport key={run.startedAt} {...props} run={run} />;
  const index = indexToResume(recipe, outcome);
  if (wasResumed || index === undefined) return null;
  if (tab) return <Repair {...props} isLost outcome={outcome} tab={tab} onResume={() => resumedCalls.put(key, true)} />;
  const buttons = props.keep && { "Mend it": () => askToMend(recipe, index + 1) };
  return (
    <Notice tone="warning" title={`${titleOf(recipe)} stopped at step ${index + 1}`} buttons={buttons}>
      Its tab is closed, so it can't go on from there. Run it again to point at the right element.
    </Notice>
  );
}
