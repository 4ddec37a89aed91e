import type { ReactNode } from "react";
import { useEffect, useState } from "react";
import type { OpenTab } from "../../lib/screens/client/tabs";
import { pointAt } from "../../lib/screens/recipes/pointing";
import type { Locator } from "../../lib/shared/protocol/recording";
import type { ToolStep } from "../../lib/shared/recipes/recipe";
import { traitsOf } from "../../lib/shared/tools/traits";
import { messageOf } from "../../lib/shared/util/errors";
import { isWebUrl } from "../../lib/shared/util/web-tabs";
import { Failure } from "../ui/feedback";
import { Notice } from "../ui/Notice";

type Point = (tab: OpenTab | undefined, step: ToolStep, onPointed: (element: Locator) => void) => void;

/** Lets the person click a step's element in a tab. `notice` says so meanwhile, or why it failed. */
export function usePointing(): { point: Point; notice: ReactNode } {
  const [pointing, setPointing] = useState<AbortController>();
  const [problem, setProblem] = useState<string>();
  useEffect(() => () => pointing?.abort(), [pointing]);
  const point: Point = async (tab, step, onPointed) => {
    const own = new AbortController();
    setProblem(undefined);
    setPointing(own);
    try {
      if (!tab || !isWebUrl(tab.url)) throw new Error("Go to the page that this step works on, and try again.");
      const element = await (traitsOf(step.tool)?.givesValue
        ? pointAt(tab.id, "Click the value to read", own.signal, {})
        : pointAt(tab.id, "Click what this step should use", own.signal));
      if (element) onPointed(element);
    } catch (error) {
      if (!own.signal.aborted) setProblem(messageOf(error));
    }
    setPointing((current) => (current === own ? undefined : current));
  };
  const notice = pointing ? (
    <Notice busy tone="accent" buttons={{ "Stop pointing": () => setPointing(undefined) }}>
      Click it on the page. The page won't get that click.
    </Notice>
  ) : (
    <Failure reason={problem} />
  );
  return { point, notice };
}
