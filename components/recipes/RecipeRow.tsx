import { ChevronDown, Play } from "lucide-react";
import type { ReactNode } from "react";
import { useMemo, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { bareRecipe, type StoredRecipe } from "../../lib/data/recipes/stored";
import { siteOf } from "../../lib/screens/client/groups";
import { createRunners } from "../../lib/screens/client/runner";
import { editStored, saveRecipe, titleOf } from "../../lib/screens/recipes/library";
import { callRecipe, formOf, putAway } from "../../lib/screens/recipes/running";
import { runToolOfRecipe } from "../../lib/screens/runs/tools";
import { firstValue } from "../../lib/screens/schema-form/values";
import { parametersOf, sitesOfRecipe, toolNameOf } from "../../lib/shared/recipes/recipe";
import { RunButtons } from "../runs/RunButtons";
import { Button } from "../ui/Button";
import { SiteIcon } from "../ui/SiteIcon";
import { RecipeActions } from "./RecipeActions";
import { RunForm } from "./RunForm";

/** A run goes on while the editor takes the place of the list. */
const runnerOf = createRunners();

export function RecipeRow({ recipe: stored }: { recipe: StoredRecipe }): ReactNode {
  const recipe = useMemo(() => bareRecipe(stored), [stored]);
  const runner = runnerOf(JSON.stringify([recipe.name, recipe.inputSchema]), () => firstValue(formOf(recipe)));
  const [isOpen, setOpen] = useState(!!runner.get().run);
  const title = titleOf(recipe);
  const sites = sitesOfRecipe(recipe);
  const body = useRef<HTMLDivElement>(null);

  function toggle(): void {
    if (isOpen) putAway(runner);
    setOpen(!isOpen);
  }
  function run(): void {
    flushSync(() => setOpen(true));
    body.current?.querySelector<HTMLElement>("input, select, textarea, button")?.focus();
    if (!Object.keys(parametersOf(recipe)).length) body.current?.querySelector("form")?.requestSubmit();
  }
  return (
    <article aria-label={title} className="rounded-lg border">
      <div className="flex items-center gap-1 pr-2">
        <button
          type="button"
          aria-expanded={isOpen}
          className="flex min-w-0 flex-1 items-center gap-2 rounded-lg p-2 text-left"
          onClick={toggle}
        >
          <SiteIcon url={sites[0]} />
          <span className="min-w-0 flex-1">
            <bdi className="wrap-anywhere line-clamp-2 font-medium">{title}</bdi>
            <span className="block truncate text-muted text-xs">
              {stored.enabled ? sites.map(siteOf).join(", ") : "Switched off"}
            </span>
          </span>
          <ChevronDown className={`text-muted ${isOpen ? "rotate-180" : ""}`} />
        </button>
        {!stored.enabled && (
          <Button small onClick={() => editStored(stored)}>
            Review
          </Button>
        )}
        {stored.enabled && !isOpen && (
          <Button small icon={Play} onClick={run}>
            Run
          </Button>
        )}
      </div>
      {isOpen && (
        <div ref={body} className="flex flex-col gap-3 border-t p-2.5">
          {recipe.description && <p className="wrap-anywhere text-muted">{recipe.description}</p>}
          {stored.enabled && <RunButtons tool={runToolOfRecipe(recipe)} />}
          {stored.enabled && (
            <RunForm
              recipe={recipe}
              runner={runner}
              perform={callRecipe(recipe)}
              keep={stored.package ? undefined : saveRecipe}
              isStored
            />
          )}
          <RecipeActions tool={toolNameOf(recipe)} onDeleted={() => putAway(runner)} />
        </div>
      )}
    </article>
  );
}
