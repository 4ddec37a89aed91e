import { globSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { ContentComparer } from "../../../lib/screens/backup/comparer";
import { readBackup } from "../../../lib/screens/backup/file";
import { LEFT_OUT, PARTS } from "../../../lib/screens/backup/parts/list";
import { plainAddress, withPlainAddresses } from "../../../lib/screens/backup/secrets";
import { savedPrompts } from "../../../lib/screens/chat/settings/saved-prompts";
import { PROVIDERS } from "../../../lib/screens/models/providers";

/** Each value and database that the code defines, by key or name. */
const defined = vi.hoisted(() => new Map());
vi.mock("../../../lib/data/storage/stored", async (original) => {
  const real = await original();
  const defineStored = (definition) => {
    defined.set(definition.key, { version: definition.version });
    return real.defineStored(definition);
  };
  return { ...real, defineStored };
});
vi.mock("../../../lib/data/storage/database", async (original) => {
  const real = await original();
  const defineDatabase = (definition) => {
    const tables = [];
    const createObjectStore = (table) => tables.push(table) && { createIndex() {} };
    for (const upgrade of definition.upgrades) upgrade({ createObjectStore });
    defined.set(definition.name, { version: definition.upgrades.length, tables });
    return real.defineDatabase(definition);
  };
  return { ...real, defineDatabase };
});

const sourcesWith = (pattern) =>
  globSync("{lib,components,entrypoints}/**/*.{ts,tsx}").filter(
    (path) => !path.startsWith("lib/data/storage/") && pattern.test(readFileSync(path, "utf8")),
  );
for (const path of sourcesWith(/\bdefine(Stored|Database)\b/)) await import(resolve(path));

test("all that is stored is either backed up or listed as left out", () => {
  expect([...PARTS.map(({ id }) => id), ...Object.keys(LEFT_OUT)].sort()).toEqual([...defined.keys()].sort());
  for (const { id, tables } of PARTS) expect(tables, id).toEqual(defined.get(id).tables);
  // The unsent message is all that is stored without lib/data/storage, and it is left out.
  expect(sourcesWith(/localStorage\.setItem|storage\.(local|sync)\.set\(|indexedDB\.open|openDB\(/)).toEqual([
    "lib/screens/chat/storage/resume-point.ts",
  ]);
});

test("lib/data's README lists each stored format with its version", () => {
  const manual = readFileSync("lib/data/README.md", "utf8").replace(/ +/g, " ");
  for (const [id, { version }] of defined)
    expect(manual).toContain(`| \`${id}\` | ${version} | ${id in LEFT_OUT ? "No" : "Yes"} |`);
});

test.each([
  ["https://me:word@example.com/mcp#key", "https://example.com/mcp"],
  ["https://example.com/api/mcp/s/abc/mcp", "https://example.com/api/mcp/s/REMOVED/mcp"],
  ["https://example.com/mcp;key=abc?abc", "https://example.com/REMOVED?REMOVED"],
  ["http://localhost:8080", "http://localhost:8080"],
  [`chrome-extension://${"a".repeat(32)}`, `chrome-extension://${"a".repeat(32)}`],
  ["key-pasted-here", "REMOVED"],
  ...Object.values(PROVIDERS).map(({ baseUrl }) => [baseUrl, baseUrl]),
])("the address %j is saved as %j", (address, saved) => {
  expect(plainAddress(address)).toBe(saved);
  expect(plainAddress(saved)).toBe(saved);
});

test("a key anywhere after an address's host stays out, also of an error that quotes it", () => {
  const key = fc.stringMatching(/^[\w-]{16,40}$/);
  const place = fc.constantFrom("/KEY", "/KEY/v1", "/v1?key=KEY", "/v1?KEY", "/v1/#KEY");
  fc.assert(
    fc.property(key, place, (secret, pattern) => {
      const path = pattern.replace("KEY", secret);
      expect(withPlainAddresses(`Nothing at https://example.com${path}. Cannot POST ${path}`)).not.toContain(secret);
    }),
    { seed: 1 },
  );
  expect(withPlainAddresses("No model openai/gpt-5 at http://localhost:1/v1.")).toBe(
    "No model openai/gpt-5 at http://localhost:1/v1.",
  );
});

const TEXT = readFileSync("tests/fixtures/stored/0.1.0-backup.json", "utf8");
const read = (content) => readBackup(new File([content], "b.json"));
const withParts = (parts) =>
  JSON.stringify({ ...JSON.parse(TEXT), data: { ...JSON.parse(TEXT).data, parts } }, null, 1);

/** The prompts that a file would give an empty profile. */
async function promptsIn(content) {
  let prompts = [];
  const values = { get: () => prompts, change: (_stored, edit) => (prompts = edit(prompts)) };
  await (await read(content)).parts.find(({ part }) => part.id === "prompts").merge({ values });
  return prompts.map(({ text }) => text);
}

const ACCENTED = TEXT.replace("in French", "en français 🍵");
test.each([
  ["a byte-order mark and CRLF", `\ufeff${ACCENTED.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${ACCENTED}`, "utf16le")],
  ["big-endian UTF-16 without a mark", Buffer.from(ACCENTED, "utf16le").swap16()],
])("a file saved with %s reads the same", async (_, content) => {
  expect(await promptsIn(content)).toEqual(["Say {{word}} en français 🍵"]);
});

test.each([
  ["", "b.json: The file is empty."],
  [TEXT.slice(0, TEXT.indexOf('"models"')), "b.json: The file is cut off"],
  [TEXT.replace('"notes": []', '"notes": ["]'), /Line 3, column \d+: this text has no closing quote/],
  [TEXT.replace('"notes": []', '"notes": [,]'), /Line 3, column 11/],
  [TEXT.replace('"roles"', '"prompts"'), /"prompts" is given twice/],
  [
    TEXT.replace('"callSeconds": 45', '"callSeconds": 0'),
    /Line 8, column 20: settings.callSeconds is damaged \(Too small/,
  ],
  ['{ "version": 1, "data": {} }', "not a Tabwire backup"],
  [TEXT.replace('"version": 1', '"version": 999'), "A newer Tabwire made this backup"],
  [withParts({ chats: [{ version: 999, data: {} }] }), "A newer Tabwire made this backup"],
  [withParts({ apiKeys: { version: 1, data: {} } }), "“apiKeys”, which this Tabwire doesn't know"],
  [withParts({ roles: [] }), "roles is damaged (it has no version)"],
  [withParts({ chats: {} }), "chats is damaged (it must be a list)"],
  [withParts({ views: [{ ...JSON.parse(TEXT).data.parts.views[0], versions: [] }] }), "views.0.versions is damaged"],
])("bad file %# is refused with its cause", (content, message) => expect(read(content)).rejects.toThrow(message));

test("a backup that is cut off at any byte is said to be", async () => {
  const notes = ['é 🍵 \u0001 "quoted" \\'];
  const parts = { any: [true, null, -1.5e-7, {}] };
  const bytes = Buffer.from(JSON.stringify({ format: "tabwire-backup", version: 1, data: { notes, parts } }, null, 1));
  for (let length = 1; length < bytes.length; length++)
    await expect(read(bytes.subarray(0, length)), `at ${length}`).rejects.toThrow("The file is cut off");
});

test("a part goes through its format's migrations", async () => {
  const { version, migrations } = savedPrompts;
  const shout = (all) => all.map((prompt) => ({ ...prompt, text: prompt.text.toUpperCase() }));
  Object.assign(savedPrompts, { version: version + 1, migrations: { ...migrations, [version]: shout } });
  const prompts = await promptsIn(TEXT).finally(() => Object.assign(savedPrompts, { version, migrations }));
  expect(prompts).toEqual(["SAY {{WORD}} IN FRENCH"]);
});

test("a backup's recipes come switched off, beside one of their name, and only once", async () => {
  const mine = { name: "chore", description: "", inputSchema: {}, steps: [{ ask: "Mine" }], enabled: true };
  const theirs = { ...mine, steps: [{ ask: "Theirs" }] };
  let list = [mine];
  const values = { get: () => list, change: (_stored, edit) => (list = edit(list)) };
  const [{ merge }] = (await read(withParts({ recipes: { version: 1, data: [theirs] } }))).parts;
  const pending = { values, comparer: new ContentComparer((text) => text) };
  expect([...merge(pending), ...merge(pending)]).toEqual(["off", "present"]);
  expect(list).toEqual([mine, { ...theirs, name: "chore_copy", enabled: false }]);
});
