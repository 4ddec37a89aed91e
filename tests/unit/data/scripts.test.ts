import { expect, test } from "vitest";
import { scriptToOffer } from "../../../lib/screens/chat/calls/script-offer";
import { fileNameOf, matchesBeyond, readScriptFile } from "../../../lib/screens/user-scripts/library";
import { readHeader } from "../../../lib/shared/user-scripts/header";

const script = (...fields) => ["==UserScript==", ...fields, "==/UserScript=="].map((line) => `// ${line}\n`).join("");
const NAMED = ["@name A", "@match https://a.example/*"];

test("reads a header as people write it", () => {
  const fields = ["@name:fr Outils", "@Name\tMy  tools ", "@match *://*.a.example/*", "@match *://*.a.example/*"];
  const more = ["@exclude-match https://a.example/x", "@run-at document-start", "@grant none", "@require x.js"];
  const code = `/* Licence */\n${script(...fields, ...more)}// @match https://later.example/*`;
  expect(readHeader(code.replaceAll("\n", "\r\n  "))).toEqual({
    name: "My  tools",
    matches: ["*://*.a.example/*"],
    excludes: ["https://a.example/x"],
    runAt: "document_start",
    ignored: ["require"],
  });
});

test.each([
  ["alert(1)", /no header/],
  ["// ==UserScript==\n// @name A", /no closing/],
  [script("@match https://a.example/*"), /needs a @name/],
  [script("@name A", "@include *"), /needs a @match.*@include/],
  [script("@name A", "@match a.example"), /^Line 3: “a.example” is not/],
  [script("@name A", "@match file:///*"), /^Line 3/],
  [script("@name A", "@match *://localhost:3000/*"), /port needs http/],
  [script(...NAMED, "@exclude /admin/"), /^Line 4.*regular expression/],
])("names what is wrong with %j", (code, problem) => {
  expect(readHeader(code).problem).toMatch(problem);
});

test("a file that is no script is refused by name", async () => {
  const read = (content) => readScriptFile(new File([content], "a.user.js"));
  await expect(read(`<!DOCTYPE html><pre>\n${script(...NAMED)}</pre>`)).rejects.toThrow(
    /a\.user\.js: This is a web page/,
  );
  await expect(read(Buffer.from(script("@name Café", NAMED[1]), "latin1"))).rejects.toThrow(/line 2.*Save it as UTF-8/);
  await expect(read(script(...NAMED) + " ".repeat(2_000_000))).rejects.toThrow(/over the limit/);
});

test("a name makes a safe file name", () => {
  expect(["../My: 道具", "🙂"].map((name) => fileNameOf({ name }))).toEqual(["my-道具.user.js", "script.user.js"]);
});

test("the chat offers the last code that gave tools, for its own site unless the header says more", () => {
  const origin = "https://a.example";
  const call = (code, tools, isError = false, name = "inject_webmcp_script") => ({
    name,
    arguments: { code },
    result: { isError, structuredContent: { origin, tools } },
  });
  const calls = [call("old", [1]), call("good", [1]), call("probe", []), call("broken", [1], true)];
  const { code } = scriptToOffer([{ kind: "step", calls: [...calls, call("page's", [1], false, "website_tool_x")] }]);
  expect(code).toMatch(/\ngood$/);
  expect(readHeader(code)).toMatchObject({ name: "Tools for a.example", matches: [`${origin}/*`], problem: undefined });
  const wider = ["<all_urls>", "https://a.example.org/*", "https://*.a.example/*"];
  expect(matchesBeyond({ matches: [`${origin}/shop/*`, ...wider] }, origin)).toEqual(wider);
});
