import { expect, test } from "vitest";
import { roleAllows } from "../../../lib/screens/chat/settings/roles";
import { fillPrompt, variablesOf } from "../../../lib/screens/chat/settings/saved-prompts";
import { connectionOf, errorsOf } from "../../../lib/screens/models/draft";

const draft = { provider: "openai", baseUrl: "https://a.example/v1", key: "", model: "m" };
const keys = { openai: { baseUrl: "https://a.example/v1", key: "saved" } };

test.each([
  [{}, "saved"],
  [{ baseUrl: " https://A.example/v1/chat/completions/ " }, "saved"],
  [{ key: " typed\n" }, "typed"],
  [{ baseUrl: "https://b.example/v1" }, ""],
  [{ baseUrl: "http://a.example/v1" }, ""],
  [{ baseUrl: "" }, ""],
  [{ provider: "compatible" }, ""],
])("with %j the key is %j", (changes, key) => expect(connectionOf({ ...draft, ...changes }, keys).key).toBe(key));

test.each([
  [{ key: "k" }, []],
  [{ provider: "ollama" }, []],
  [{ model: "" }, ["key", "model"]],
  [{ key: "sk-…abc", baseUrl: "localhost:11434" }, ["baseUrl", "key"]],
  [{ key: "k", baseUrl: "https://a.example/v1?key=k" }, ["baseUrl"]],
])("%j has errors in %j", (changes, fields) => expect(Object.keys(errorsOf({ ...draft, ...changes }))).toEqual(fields));

test("a prompt's variables are found once each, and values go in as they are", () => {
  const text = "{{ city }} on {{日付}}, {{city}} {{}} {{constructor}}";
  expect(variablesOf(text)).toEqual(["city", "日付", "constructor"]);
  expect(fillPrompt(text, { city: "$& {{日付}}", 日付: "" })).toBe("$& {{日付}} on , $& {{日付}} {{}} {{constructor}}");
});

test("a role goes by origin and the page's own name", () => {
  const tool = (origin, name) => ({ name: "hub_name", _meta: { "tabwire/source": { origin, name } } });
  const tools = {
    sites: ["https://a.example"],
    tools: [
      { origin: "https://b.example", name: "read" },
      { origin: "", name: "list_pages" },
    ],
  };
  const allowed = [tool("https://a.example", "any"), tool("https://b.example", "read"), { name: "list_pages" }];
  const others = [tool("https://b.example", "list_pages"), tool("https://c.example", "read"), { name: "read" }];
  expect([...allowed, ...others].filter((one) => roleAllows({ tools }, one))).toEqual(allowed);
  expect(others.every((one) => roleAllows({ tools: "all" }, one))).toBe(true);
});
