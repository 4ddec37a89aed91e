import { expect, test } from "vitest";
import { changesTo } from "../../../lib/background/recipes/changes";
import { draftOf, fixValue, slotsOf } from "../../../lib/screens/recipes/draft";
import { nameFrom } from "../../../lib/screens/recipes/library";
import { mendedStep } from "../../../lib/screens/recipes/mend";
import { addStep, makeParameterOfUrl, swapSteps } from "../../../lib/screens/recipes/step-edits";

const step = (tool, args) => ({ tool, arguments: args });
const open = step("open_page", { url: "https://a.example/find?q=red%20mug" });
const read = step("read_text", { ref: 'cell "Total"' });
const use = (number) => step("fill", { ref: 'textbox "Sum"', value: `{{steps.${number}}}` });
const press = step("press_key", { key: "Tab" });

test("a step's result follows it when steps are added and moved", () => {
  const added = addStep(draftOf([open, read, use(2)]), 1, press);
  expect(added.recipe.steps).toEqual([open, press, read, use(3)]);
  expect(swapSteps(added, 1).recipe.steps).toEqual([open, read, press, use(2)]);
  expect(() => swapSteps(added, 2)).toThrow("Step 4 takes the result of step 3");
});

test("the end of an address becomes a parameter and back", () => {
  const draft = makeParameterOfUrl(draftOf([open]), 0, slotsOf(open)[0]);
  expect(draft.recipe.steps).toEqual([step("open_page", { url: "https://a.example/find?q={{input.q}}" })]);
  expect(draft.samples).toEqual({ q: "red mug" });
  expect(fixValue(draft, 0, slotsOf(draft.recipe.steps[0])[0]).recipe.steps).toEqual([open]);
});

test("a mended step keeps its parameter, and another record's element is for one run only", () => {
  const old = step("click", { ref: 'link "{{input.code}}"' });
  const mend = (ref) => mendedStep(old, { ref }, { code: "A.1" });
  expect(mend('button "Open A.1"')).toEqual({
    step: step("click", { ref: 'button "Open {{input.code}}"' }),
    isLasting: true,
  });
  expect(mend('link "A.12"')).toEqual({ step: step("click", { ref: 'link "A.12"' }), isLasting: false });
});

test("titles in other scripts get names that differ", () => {
  expect(["chore", "Café order"].map(nameFrom)).toEqual(["chore", "cafe_order"]);
  expect(nameFrom("請求 1")).toMatch(/^[\w-]+$/);
  expect(nameFrom("請求 1")).not.toBe(nameFrom("注文 1"));
});

test("an approval lists a step whose words are the same, if it now takes another step's result", () => {
  const [old, next] = [draftOf([open, read, use(2), press]), draftOf([open, press, read, use(2), press])];
  const { steps } = changesTo(old.recipe, next.recipe);
  expect(steps.map(({ label }) => label)).toEqual(["Step 3 was", "Step 2 becomes", "Step 4 becomes"]);
});
