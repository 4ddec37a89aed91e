import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { useMemo, useState } from "react";
import { chatHub } from "../../lib/screens/chat/calls/hub";
import { chatModel } from "../../lib/screens/chat/settings/model";
import { siteOf } from "../../lib/screens/client/groups";
import type { Mode, Plan } from "../../lib/screens/evals/run";
import { MAX_RUNS } from "../../lib/screens/evals/runner";
import { caseOf, type Suite } from "../../lib/screens/evals/suites";
import { missingTools, placesFor, smokeTools, toolsFor } from "../../lib/screens/evals/tools";
import { sourceOf } from "../../lib/shared/protocol/contract";
import { useStore } from "../ui/hooks";

export const MODE_LABELS: Record<Mode, string> = {
  mock: "Model, with mock results",
  live: "Model, calling the page",
  smoke: "Smoke test, with no model",
};

const LISTED_SITES = 5;

interface Choices {
  mode: Mode;
  /** As typed. */
  runs: string;
  reloads: boolean;
}

/** What the person has chosen, and what a run would then do. */
export interface Setup extends Choices {
  choose(changes: Partial<Choices>): void;
  isLoading: boolean;
  model?: string;
  tools: Tool[];
  /** Where the tools are, in words. */
  sites: string;
  missing: string[];
  canReload: boolean;
  runsError?: string;
  /** Unset while it can't run. */
  plan?: Omit<Plan, "id" | "cases">;
}

function sitesOf(tools: Tool[]): string {
  const sites = [...new Set(tools.map((tool) => siteOf(sourceOf(tool)?.origin ?? "") || "Tabwire"))];
  const more = sites.length > LISTED_SITES ? [`${sites.length - LISTED_SITES} more`] : [];
  return new Intl.ListFormat("en").format([...sites.slice(0, LISTED_SITES), ...more]);
}

export function useSetup({ cases }: Suite, tabId: number | undefined): Setup {
  const { loaded, model } = useStore(chatModel());
  const { status, tools: listed } = useStore(chatHub());
  const [chosen, setChosen] = useState<Partial<Choices>>({});
  const { mode = model || !loaded ? "mock" : "smoke", runs = "1", reloads = false } = chosen;
  const { places, ...found } = useMemo(() => {
    const read = cases.map(caseOf);
    const within = placesFor(listed, tabId);
    const tools = toolsFor(listed, within, read);
    const sites = sitesOf(mode === "smoke" ? smokeTools(tools, read) : tools);
    return { places: within, tools, sites, missing: missingTools(tools, read) };
  }, [cases, listed, tabId, mode]);

  const count = mode === "smoke" ? 1 : Number(runs);
  const isCount = Number.isInteger(count) && count >= 1 && count <= MAX_RUNS;
  const canReload = mode !== "mock" && tabId !== undefined;
  const canRun = isCount && found.tools.length > 0 && (mode === "smoke" || !!model);
  return {
    ...found,
    mode,
    runs,
    reloads: reloads && canReload,
    canReload,
    choose: (changes) => setChosen({ ...chosen, ...changes }),
    isLoading: !loaded || status === "connecting",
    model: model?.model,
    runsError: isCount ? undefined : `Enter 1 to ${MAX_RUNS}.`,
    plan: canRun ? { mode, runs: count, places, reloads: reloads && canReload ? tabId : undefined } : undefined,
  };
}
