import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import * as contract from "../../lib/shared/protocol/contract";
import * as limits from "../../lib/shared/protocol/limits";

const read = (file) => readFileSync(file, "utf8").replace(/ +/g, " ");
const PAGES = readdirSync("docs").filter((file) => file.endsWith(".md"));
const STORE_PAGES = readdirSync("store").flatMap((file) => (file.endsWith(".md") ? [`store/${file}`] : []));
const section = (heading) => read("docs/contract.md").split(`\n## ${heading}\n`)[1].split("\n## ")[0];
const firstColumn = (table) =>
  [...table.matchAll(/^\|([^|]+)\|/gm)].flatMap(([, names]) => names.match(/(?<=`)[\w/-]+(?=`)/g) ?? []);

test("the contract's page has every error code, port and _meta key, and no others", () => {
  const constants = (ending) =>
    Object.entries(contract).flatMap(([name, value]) => (name.endsWith(ending) ? [value] : []));
  expect(firstColumn(section("Error codes")).sort()).toEqual([...contract.ERROR_CODES].sort());
  expect(new Set(firstColumn(section("Ports")))).toEqual(new Set(constants("_PORT")));
  const internal = [
    contract.CHAT_KEY,
    contract.READ_KEY,
    contract.SUMMARY_KEY,
    contract.SHOWN_KEY,
    contract.SITE_KEY,
    contract.CALL_KEY,
    contract.TAKEN_STEPS_KEY,
    contract.BUTTON_KEY,
    contract.SAVED_NOTES_KEY,
  ];
  expect([...firstColumn(section("`_meta`")), ...internal].sort()).toEqual(constants("_KEY").sort());
});

test("the contract's page has the limits that the code enforces", () => {
  const megabytes = (bytes) => `${bytes / 1024 ** 2} MB`;
  for (const row of [
    `frame | ${limits.MAX_TOOLS_PER_FRAME.toLocaleString("en")}`,
    `definition | ${limits.MAX_DEFINITION_BYTES / 1024} kB, ${limits.MAX_DEFINITION_DEPTH} levels`,
    `Arguments | ${megabytes(limits.MAX_ARGUMENT_BYTES)}`,
    `result | ${megabytes(limits.MAX_RESULT_BYTES)}`,
    `client | ${limits.MAX_CALLS_PER_CLIENT}`,
    `time | ${limits.DEFAULT_CALL_SECONDS} s`,
    `${limits.PERSON_WAIT_MS / 60_000} minutes`,
  ])
    expect(section("Limits")).toContain(row);
});

test("the README links every page, and each link and named file exists", () => {
  expect(PAGES.filter((page) => !read("README.md").includes(`(docs/${page})`))).toEqual([]);
  const missing = [
    "README.md",
    "CONTRIBUTING.md",
    "SECURITY.md",
    "lib/README.md",
    "lib/data/README.md",
    ...STORE_PAGES,
    ...PAGES.map((page) => `docs/${page}`),
  ].flatMap((file) => {
    const links = [...read(file).matchAll(/(?:]\(|src(?:set)?=")(?!https?:|#)([^)#"]+)/g)].map(([, path]) =>
      join(dirname(file), path),
    );
    const named = read(file).match(/(?<=`)(?:lib|components|entrypoints|cli|tests|bench)\/[\w./-]+(?=`)/g) ?? [];
    return [...links, ...named].filter((path) => !existsSync(path)).map((path) => `${file}: ${path}`);
  });
  expect(missing).toEqual([]);
});

test("each link to a heading finds it", () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const anchors = (file) => [...read(file).matchAll(/^#+ (.+)/gm)].map(([, heading]) => anchorOf(heading));
  const broken = ["README.md", ...PAGES.map((page) => `docs/${page}`)].flatMap((file) =>
    [...read(file).matchAll(/]\((?!https?:)([^)#]*)#([^)]+)/g)]
      .filter(([, path, anchor]) => !anchors(path ? join(dirname(file), path) : file).includes(anchor))
      .map(([, path, anchor]) => `${file}: ${path}#${anchor}`),
  );
  expect(broken).toEqual([]);
});
