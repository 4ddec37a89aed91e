import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import { expect, test } from "vitest";

const FILES = ["lib", "components", "cli"]
  .flatMap((root) => readdirSync(root, { recursive: true }).map((file) => join(root, file.replaceAll("\\", "/"))))
  .filter((file) => /\.tsx?$/.test(file));

const LOADED = /^(?:import|export) (?!type )[^;]*?from "(\.[^"]*)"|import\("(\.[^"]*)"\)(?!\.[A-Z])/gm;
const LOADED_OR_TYPED = /^(?:import|export) (?:[^;]*?from )?"(\.[^"]*)"|import\("(\.[^"]*)"\)/gm;

/** The files that `file` imports. Those that it loads at run time leave out `import type`. */
function importsOf(file, pattern = LOADED) {
  const found = readFileSync(file, "utf8").matchAll(pattern);
  return [...found].flatMap(([, fixed, lazy]) => {
    const path = join(dirname(file), fixed ?? lazy);
    return [`${path}.ts`, `${path}.tsx`, join(path, "index.ts")].filter(existsSync);
  });
}

/** The two sibling folders that an import leads between, if it does. */
function foldersOf(from, to) {
  const [a, b] = [from, to].map((file) => dirname(file).split("/"));
  const split = a.findIndex((name, index) => name !== b[index]);
  return split < 0 || split >= b.length ? undefined : [a, b].map((path) => path.slice(0, split + 1).join("/"));
}

/** `edges` gives, for each folder or file, what it imports and the file that does so. */
function cyclesIn(edges) {
  const cycles = [];
  const done = new Set();
  function visit(node, path, files) {
    if (path.includes(node)) cycles.push(`${files.slice(path.indexOf(node)).join(" → ")} → ${node}`);
    if (done.has(node)) return;
    done.add(node);
    for (const [next, file] of edges.get(node) ?? []) visit(next, [...path, node], [...files, file]);
  }
  for (const node of edges.keys()) visit(node, [], []);
  return cycles;
}

test("no two folders load each other, directly or through others", () => {
  const edges = new Map();
  for (const file of FILES)
    for (const [from, to] of importsOf(file).flatMap((target) => [foldersOf(file, target) ?? []]))
      if (from) edges.set(from, new Map([...(edges.get(from) ?? []), [to, file]]));
  expect(edges.size).toBeGreaterThan(40);
  expect(cyclesIn(edges)).toEqual([]);
});

test("no two files import each other, directly or through others, even for a type", () => {
  const edgesOf = (file) => new Map(importsOf(file, LOADED_OR_TYPED).map((target) => [target, file]));
  expect(cyclesIn(new Map(FILES.map((file) => [file, edgesOf(file)])))).toEqual([]);
});

test("lib's README names every folder of lib", () => {
  const page = readFileSync("lib/README.md", "utf8");
  const folders = FILES.flatMap((file) => /^lib\/([\w-]+\/[\w-]+)\//.exec(file)?.[1] ?? []);
  expect([...new Set(folders)].filter((folder) => !page.includes(`\`${folder}\``))).toEqual([]);
});
