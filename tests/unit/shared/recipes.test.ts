import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  draftOf,
  fixValue,
  makeParameter,
  removeStep,
  renameParameter,
  slotsOf,
} from "../../../lib/screens/recipes/draft";
import { checkRecipe } from "../../../lib/shared/recipes/check";
import { readRecipeFile, recipeAsFile } from "../../../lib/shared/recipes/file";
import { fillArguments, valueOfResult } from "../../../lib/shared/recipes/placeholders";

const EXAMPLE = JSON.parse(/```json\n(.*?)```/s.exec(readFileSync("docs/recipe-format.md", "utf8"))[1]);
const action = (tool, args) => ({ tool, arguments: args });
const withStep = (step) => ({ ...EXAMPLE, steps: [EXAMPLE.steps[0], step] });

test.each([
  ["name", { ...EXAMPLE, name: "find book" }],
  ["steps", { ...EXAMPLE, steps: [] }],
  ["inputSchema", { ...EXAMPLE, inputSchema: { ...EXAMPLE.inputSchema, type: "array" } }],
  [
    "inputSchema.properties.title.pattern",
    { ...EXAMPLE, inputSchema: { type: "object", properties: { title: { pattern: "a" } } } },
  ],
  ["steps.0.tool", { ...EXAMPLE, steps: [action("read_page", {})] }],
  ["steps.1.tool", withStep(action("recipe_find_book", {}))],
  ["steps.1.tool", withStep({ arguments: {} })],
  ["steps.1.tool", withStep({ origin: "https://a.example", tool: "{{input.title}}" })],
  ["steps.1.origin", withStep({ origin: "https://{{input.title}}.example", tool: "a" })],
  ["steps.1.arguments.url", withStep(action("open_page", { url: "https://a.example{{input.title}}/" }))],
  ["steps.1.arguments.url", withStep(action("navigate_page", { url: "{{input.title}}" }))],
  ["steps.1.arguments.ref", withStep(action("click", { ref: '{{input.title}} "Save"' }))],
  ["steps.1.arguments.ref", withStep(action("click", { ref: "{{input.title}}" }))],
  ["steps.1.arguments.ref", withStep(action("click", { ref: "abcd12" }))],
  ["steps.1.ask", withStep({ ask: "Sign in as {{input.title}}" })],
  ["steps.1.arguments.key", withStep(action("press_key", { key: "{{input.title}}" }))],
  ["steps.1.arguments.tabId", withStep(action("read_page", { tabId: 1 }))],
  ["steps.1.arguments.text", withStep(action("type_text", { text: "{{input.author}}" }))],
  ["steps.1.arguments.text", withStep(action("type_text", { text: "{{steps.2}}" }))],
  ["steps.1.arguments.text", withStep(action("type_text", { text: "{{title}}" }))],
])("a fault is found at %s (%#)", (path, recipe) => {
  expect(checkRecipe(recipe).issues.map((issue) => issue.path.join("."))).toEqual([path]);
});

test("the manual's recipe is sound, and a wiki's template is only text", () => {
  expect(checkRecipe(EXAMPLE)).toEqual({ recipe: EXAMPLE });
  expect(checkRecipe(withStep(action("type_text", { text: "{{Stub}} {{cite|a.b}}" }))).issues).toBeUndefined();
});

test("a value stays data wherever it is filled in", () => {
  const pieces = fc.constantFrom("{{input.a}}", '"', "\\", "$&", "/", "#", "&b=", "@", "é", " ", "x");
  fc.assert(
    fc.property(fc.array(pieces, { minLength: 1 }), (parts) => {
      const value = parts.join("");
      const fill = (args) => fillArguments(action("any", args), () => value);
      const url = new URL(fill({ url: "https://a.example/{{input.a}}?q={{input.a}}" }).url);
      expect([url.host, decodeURIComponent(url.pathname), ...url.searchParams]).toEqual([
        "a.example",
        `/${value}`,
        ["q", value],
      ]);
      expect(fill({ text: "<{{input.a}}>" }).text).toBe(`<${value}>`);
      if (!value.trim()) return;
      expect(fill({ ref: 'link "No. {{input.a}}"' }).ref).toBe(`link ${JSON.stringify(`No. ${value}`)}`);
      expect(fill({ ref: 'option "{{input.a}}"' }).ref).toBe(`option ${JSON.stringify(value)}`);
    }),
    { seed: 1 },
  );
});

test("a value can't climb a URL's path or empty a near, and a long number keeps its digits", () => {
  expect(() => fillArguments(action("open_page", { url: "https://a.example/b/{{input.a}}/c" }), () => "..")).toThrow(
    "path",
  );
  expect(() => fillArguments(action("click", { near: "{{input.a}}" }), () => " ")).toThrow("empty");
  const valueOfText = (text) => valueOfResult({ content: [{ type: "text", text }] });
  expect(["12", "12345678901234567890", '{"a":1}'].map(valueOfText)).toEqual([12, "12345678901234567890", { a: 1 }]);
  expect(valueOfText('[{"id":1234567890123456789}]')).toEqual([{ id: "1234567890123456789" }]);
});

test("a null is passed to a site's tool, but never typed or opened as a word", () => {
  const fill = (step) => fillArguments(step, () => null);
  expect(fill({ origin: "https://a.example", ...action("a", { id: "{{steps.1.id}}" }) })).toEqual({ id: null });
  expect(() => fill(action("fill", { value: "{{steps.1.id}}" }))).toThrow("{{steps.1.id}} is null");
  expect(() => fill(action("open_page", { url: "https://a.example/{{steps.1.id}}" }))).toThrow("is null");
});

test("the editor keeps parameters and links in step with the steps", () => {
  let draft = { ...draftOf([]), recipe: EXAMPLE };
  expect(() => removeStep(draft, 3)).toThrow("Step 5 takes the result of step 4");
  draft = removeStep(renameParameter(draft, "title", "book"), 2);
  expect(draft.recipe.inputSchema.required).toEqual(["book"]);
  expect(draft.recipe.steps[3].arguments.body).toBe("{{steps.3}}");
  draft = fixValue(draft, 1, slotsOf(draft.recipe.steps[1])[0]);
  expect(draft.recipe.inputSchema.properties).toEqual({});
  draft = makeParameter(draft, 1, slotsOf(draft.recipe.steps[1])[0]);
  expect(checkRecipe(draft.recipe).recipe.steps[1].arguments.value).toBe("{{input.title}}");
});

test("a file reads the same in UTF-16, and a fault is named with its line", async () => {
  const read = (content) => readRecipeFile(new File([content], "a.json"));
  const text = recipeAsFile(EXAMPLE);
  expect(await read(Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"))).toEqual(EXAMPLE);
  await expect(read(text.replace('"click"', '"clack"'))).rejects.toThrow(/a\.json: Line \d+.*steps\.2\.tool/i);
  await expect(read(text.replace('"version": 1', '"version": 2'))).rejects.toThrow("newer Tabwire");
});
