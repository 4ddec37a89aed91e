import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

interface Part {
  name: string;
  /** Arguments for Node. */
  command: string[];
  /** Files and folders. */
  inputs: string[];
  outputs: string[];
}

const COMMON_INPUTS = ["scripts", "package.json", "package-lock.json", "tsconfig.json"];

/** In this order, since esbuild reads the tsconfig that WXT writes. */
const PARTS: Part[] = [
  {
    name: "extension",
    command: ["node_modules/wxt/bin/wxt.mjs", "build", "--level", "warn"],
    inputs: ["entrypoints", "components", "lib", "public", "packages", "cli", "wxt.config.ts", ...COMMON_INPUTS],
    outputs: [".output/chrome-mv3"],
  },
  {
    name: "programs",
    command: ["scripts/build-programs.ts"],
    inputs: ["cli", "demo", "examples", "lib", ...COMMON_INPUTS],
    outputs: ["dist/tabwire.js", "dist/demo", ".output/extension-client", ".output/extension-server"],
  },
];

export const BUILD_INPUTS = [...new Set(PARTS.flatMap(({ inputs }) => inputs))];

function filesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  // Chrome writes this folder into an extension that it loads.
  if (!stats || basename(path) === "_metadata") return [];
  return stats.isDirectory() ? readdirSync(path).flatMap((name) => filesAt(join(path, name))) : [path];
}

export function hashOf(paths: string[]): string {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesAt)) hash.update(`\0${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

async function buildIfChanged({ name, command, inputs, outputs }: Part): Promise<string[]> {
  const record = `.output/${name}.hash`;
  // Taken before the build, so that an edit made during it counts as a change next time.
  const inputsHash = hashOf(inputs);
  const state = (): string => `${inputsHash} ${hashOf(outputs)}`;
  if (existsSync(record) && readFileSync(record, "utf8") === state()) return [];

  rmSync(record, { force: true });
  // WXT draws its spinner into a log too. Warnings and errors go to the other stream.
  const output = process.stdout.isTTY ? "inherit" : "ignore";
  const [status] = await once(spawn(process.execPath, command, { stdio: ["ignore", output, "inherit"] }), "exit");
  if (status !== 0) throw new Error(`The build of the ${name} failed.`);
  writeFileSync(record, state());
  return outputs;
}

/** Builds each part whose inputs or outputs differ from its last build. Gives the paths that it wrote. */
export async function buildChanged(): Promise<string[]> {
  const written: string[] = [];
  for (const part of PARTS) written.push(...(await buildIfChanged(part)));
  return written;
}
