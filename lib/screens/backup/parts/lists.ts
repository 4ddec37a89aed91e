import { savedNotes } from "../../../data/notes/stored";
import { bareRecipe, recipes, type StoredRecipe } from "../../../data/recipes/stored";
import type { Stored } from "../../../data/storage/stored";
import { type UserScript, userScripts } from "../../../data/user-scripts/stored";
import { MAX_NAME } from "../../../shared/recipes/recipe";
import { readHeader } from "../../../shared/user-scripts/header";
import { nameKey } from "../../chat/settings/named-lists";
import { roles } from "../../chat/settings/roles";
import { savedPrompts } from "../../chat/settings/saved-prompts";
import { savedArguments } from "../../client/saved-arguments";
import { suites, withinLimit } from "../../evals/suites";
import { COPY_MARK } from "../comparer";
import { type ImportEffect, type Part, type PendingImport, storedPart } from "../part";
import { hold } from "../waiting";

interface ListRules<T> {
  nameOf(item: T): string;
  renamed(item: T, name: string): T;
  /** Where the usual name for a copy won't do. */
  copyName?(name: string, count: number): string;
  /** The pieces to compare. An item is already here if a stored one has them all. */
  contentOf(item: T): unknown[];
  /** Names need only differ within a group. */
  groupOf?(item: T): string;
}

const idOf = (item: object): string | undefined => ("id" in item ? String(item.id) : undefined);

const copyName = (name: string, count: number): string => `${name} (${COPY_MARK}${count > 1 ? ` ${count}` : ""})`;

/** Adds what the list lacks, under a new name and ID where its own are taken. Gives each item as the list has it. */
function mergeList<T extends object>(
  stored: Stored<T[]>,
  theirs: T[],
  pending: PendingImport,
  rules: ListRules<T>,
): [ImportEffect, T][] {
  const { nameOf, renamed, contentOf, groupOf } = rules;
  const { values, comparer } = pending;
  if (!theirs.length) return [];
  const all = [...values.get(stored)];

  function place(item: T): [ImportEffect, T] {
    const [id, content] = [idOf(item), contentOf(item)];
    const holdsIt = (mine: T): boolean => comparer.covers(contentOf(mine), content);
    const twin = id === undefined ? undefined : all.find((mine) => idOf(mine) === id);
    const copyId = twin && comparer.copyId(id ?? "", content);
    const known = twin && (holdsIt(twin) ? twin : all.find((mine) => idOf(mine) === copyId));
    if (known) return ["present", known];

    const rivals = all.filter((mine) => groupOf?.(mine) === groupOf?.(item));
    for (let tries = 0; ; tries++) {
      const name = tries ? (rules.copyName ?? copyName)(nameOf(item), tries) : nameOf(item);
      const namesake = rivals.find((mine) => nameKey(nameOf(mine)) === nameKey(name));
      if (namesake && holdsIt(namesake)) return ["present", namesake];
      if (namesake) continue;
      const added = { ...(tries ? renamed(item, name) : item), ...(copyId && { id: copyId }) };
      all.push(added);
      return [tries ? "copied" : "added", added];
    }
  }

  const placed = theirs.map(place);
  if (all.length > values.get(stored).length) values.change(stored, () => all);
  return placed;
}

const effectsOf = (placed: [ImportEffect, unknown][]): ImportEffect[] => placed.map(([effect]) => effect);

const named = <T extends { name: string }>(contentOf: (item: T) => unknown[]): ListRules<T> => ({
  nameOf: ({ name }) => name,
  renamed: (item, name) => ({ ...item, name }),
  contentOf,
});

const listPart = <T extends object>(stored: Stored<T[]>, title: string, rules: ListRules<T>): Part =>
  storedPart(stored, { title, merge: (theirs, pending) => effectsOf(mergeList(stored, theirs, pending, rules)) });

export const rolesPart = listPart(
  roles,
  "Roles",
  named((role) => [[role.systemPrompt, role.tools]]),
);

export const promptsPart = listPart(
  savedPrompts,
  "Prompts",
  named(({ text }) => [text]),
);

/** A note speaks to a model unasked, so each waits until the person has read it. */
export const notesPart = storedPart(savedNotes, {
  title: "Notes",
  merge: (theirs, { values }) => theirs.map(({ text, origin }) => hold({ kind: "note", text, origin }, values)),
});

export const suitesPart = storedPart(suites, {
  title: "Eval suites",
  merge(theirs, pending) {
    if (!theirs.length) return [];
    const before = pending.values.get(suites);
    const placed = mergeList(
      suites,
      theirs,
      pending,
      named(({ cases }) => cases.map(({ json }) => json)),
    );
    withinLimit(before, pending.values.get(suites));
    return effectsOf(placed);
  },
});

export const argumentsPart = listPart(savedArguments, "Saved arguments", {
  nameOf: ({ label }) => label,
  renamed: (saved, label) => ({ ...saved, label }),
  contentOf: ({ json }) => [json],
  groupOf: ({ of }) => of,
});

const NAME_LINE = /^([ \t]*\/\/[ \t]*@name[ \t]+).*/im;
const withName = (code: string, name: string): string => code.replace(NAME_LINE, (_line, start) => start + name);

const SCRIPT_RULES: ListRules<UserScript> = {
  nameOf: ({ code }) => readHeader(code).name,
  renamed: (script, name) => ({ ...script, code: withName(script.code, name) }),
  contentOf: ({ code }) => [withName(code, "")],
};

export const scriptsPart = storedPart(userScripts, {
  title: "Scripts",
  merge(theirs, pending) {
    const off = theirs.map((script) => ({ ...script, enabled: false }));
    return mergeList(userScripts, off, pending, SCRIPT_RULES).map(([effect, { id }], index) => {
      if (effect === "present") return effect;
      return theirs[index]?.enabled ? hold({ kind: "script", id }, pending.values) : "off";
    });
  },
});

const RECIPE_RULES: ListRules<StoredRecipe> = {
  nameOf: ({ name }) => name,
  copyName: (name, count) => `${name.slice(0, MAX_NAME - 10)}_copy${count > 1 ? count : ""}`,
  renamed: (recipe, name) => ({ ...recipe, name }),
  contentOf: (recipe) => [{ ...bareRecipe(recipe), name: "" }],
};

/** They come switched off, and the Tools screen shows each before it can run. */
export const recipesPart = storedPart(recipes, {
  title: "Recipes",
  // A package brings its own.
  clean: (all) => all.filter((recipe) => !recipe.package),
  merge(theirs, pending) {
    const off = theirs.map((recipe) => ({ ...bareRecipe(recipe), enabled: false }));
    return mergeList(recipes, off, pending, RECIPE_RULES).map(([effect]) => (effect === "present" ? effect : "off"));
  },
});
