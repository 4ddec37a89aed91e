import type { Path } from "../../shared/recipes/placeholders";
import { leavesOf, pathsIn, valueAt } from "../../shared/recipes/placeholders";
import type { Recipe, RecipeStep, ToolStep } from "../../shared/recipes/recipe";
import { HIDDEN, redact } from "../../shared/schema/redact";
import { traitsOf } from "../../shared/tools/traits";
import type { JsonObject } from "../../shared/util/json";
import { isSecretName } from "../../shared/util/secrets";
import type { SecretValues } from "../hub/source";

/** A parameter's value, and the argument of a step that it goes into. */
interface Use {
  step: ToolStep;
  argument: Path;
  values: string[];
}

const valuesIn = (value: unknown): string[] =>
  [...leavesOf(value)].flatMap(([, leaf]) => (leaf !== "" && /string|number/.test(typeof leaf) ? String(leaf) : []));

/** Whether the value at this path, or one that holds it, was redacted. */
const isHiddenAt = (redacted: unknown, path: Path): boolean =>
  path.some((_key, index) => valueAt(redacted, path.slice(0, index + 1)) === HIDDEN);

/** Where a step types a parameter, or hands it to a site's tool. */
function usesIn(step: RecipeStep, input: JsonObject): Use[] {
  if ("ask" in step || !(step.origin || traitsOf(step.tool)?.types)) return [];
  return [...leavesOf(step.arguments)]
    .filter(([[key]]) => step.origin || (key !== "ref" && key !== "near"))
    .flatMap(([argument, text]) =>
      pathsIn(String(text))
        .filter(([root]) => root === "input")
        .map(([, ...path]) => ({ step, argument, values: valuesIn(valueAt(input, path)) })),
    );
}

const isNamedAsSecret = ({ step, argument }: Use): boolean =>
  (step.origin ? argument : [String(step.arguments.ref ?? "")]).some(isSecretName);

/** Which of a run's parameters are secrets. For some, that shows only when a step has found its field. */
export class RecipeSecrets implements SecretValues {
  readonly known: string[];
  #undecided: Use[];

  constructor({ steps, inputSchema }: Recipe, input: JsonObject) {
    const redacted = redact(input, inputSchema);
    const declared = [...leavesOf(input)].filter(([path]) => isHiddenAt(redacted, path));
    this.#undecided = steps.flatMap((step) => usesIn(step, input));
    this.known = [
      ...declared.flatMap(([, value]) => valuesIn(value)),
      ...this.#undecided.filter(isNamedAsSecret).flatMap(({ values }) => values),
    ];
  }

  get possible(): string[] {
    return [...this.known, ...this.#undecided.flatMap(({ values }) => values)];
  }

  /** `redacted` is the step's arguments as its own field or tool has them logged. */
  learnFrom(step: ToolStep, redacted: unknown): void {
    for (const { step: user, argument, values } of this.#undecided)
      if (user === step && isHiddenAt(redacted, argument)) this.known.push(...values);
    this.#undecided = this.#undecided.filter((use) => use.step !== step);
  }
}
