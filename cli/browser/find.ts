import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { minimumChromeVersion } from "../files";
import { printError } from "../terminal";
import { confinementOf } from "./confinement";
import { type Installer, installAdvice, installers } from "./install";
import { browserCandidates, type Machine, namesIn, thisMachine } from "./places";

/** The browser's major version, or undefined if `path` does not run as one. */
function versionOf(path: string, { platform }: Machine): number | undefined {
  // On Windows, --version opens a window. The version is in the name of a file or folder beside the program.
  const text =
    platform === "win32"
      ? namesIn(dirname(path)).join(" ")
      : spawnSync(path, ["--version"], { encoding: "utf8", timeout: 30_000 }).stdout;
  const major = /\b(\d+)\.\d+\.\d+\.\d+\b/.exec(text ?? "")?.[1];
  return major ? Number(major) : undefined;
}

function checkChosen(path: string, minimum: number, machine: Machine): string {
  const refuse = (reason: string): Error =>
    new Error(
      `CHROME_PATH is "${path}", which ${reason}. Set it to Chrome or Chromium ${minimum} or newer, or unset it.`,
    );
  if (!existsSync(path)) throw refuse("does not exist");
  const version = versionOf(resolve(path), machine);
  if (!version) throw refuse("does not run as a Chromium browser");
  if (version < minimum) throw refuse(`is version ${version}`);
  return resolve(path);
}

/** The path of a browser that can run the extension. If the machine has none, this installs one. */
export function ensureBrowser(
  minimum: number = minimumChromeVersion(),
  machine: Machine = thisMachine(),
  ways: Installer[] = installers(),
  suits: (path: string) => boolean = () => true,
): string {
  if (machine.env.CHROME_PATH) return checkChosen(machine.env.CHROME_PATH, minimum, machine);

  const problems = new Set<string>();
  const find = (): string | undefined =>
    browserCandidates(machine)
      .filter(suits)
      // Desktop agents can't reach a confined browser, so any other comes first.
      .sort((a, b) => Number(!!confinementOf(a)) - Number(!!confinementOf(b)))
      .find((path) => {
        const version = versionOf(path, machine);
        if (version && version >= minimum) return true;
        problems.add(version ? `${path} is version ${version}.` : `${path} does not run.`);
        return false;
      });

  let found = find();
  for (const { name, install } of ways) {
    if (found) break;
    printError(`Found no Chrome or Chromium ${minimum} or newer. Installing ${name}…`);
    if (!install()) problems.add(`Installing ${name} failed.`);
    found = find();
  }
  if (found) return found;
  throw new Error(
    [
      `Tabwire needs Chrome or Chromium ${minimum} or newer, and found none.`,
      ...problems,
      installAdvice(machine.platform),
    ].join("\n"),
  );
}
