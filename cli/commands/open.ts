import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serveDemo } from "../../demo/serve";
import { SITES_WITHOUT_TOOLS } from "../../demo/sites";
import { DEMO_PORT } from "../../lib/shared/protocol/demo";
import { checkPages } from "../browser/check";
import { cantReach, confinementOf, folderWithin, USE_UNCONFINED } from "../browser/confinement";
import { ensureBrowser } from "../browser/find";
import { hasDisplay, launchBrowser } from "../browser/launch";
import type { LintFormat } from "../browser/lint";
import { showPages } from "../browser/tab";
import { type Command, parseCommandLine, UsageError } from "../command";
import { tabwireHome } from "../files";
import { registrationFor } from "../setup/browsers";
import { registerHost } from "../setup/install";
import { readReceipt } from "../setup/receipt";
import { print, printError } from "../terminal";

/** Takes an address as people type it: `example.com` is https, and `localhost:3000` is http. */
export function toWebUrl(typed: string): string {
  const hasScheme = /^[a-z][a-z\d+.-]*:(?!\d+([/?#]|$))/i.test(typed);
  const isLocal = /^(([^/:]+\.)?localhost|127\.0\.0\.1|\[::1\])([:/?#]|$)/i.test(typed);
  const url = hasScheme ? typed : `${isLocal ? "http" : "https"}://${typed}`;
  if (!/^https?:\/\/[^/.]/i.test(url) || !URL.canParse(url))
    throw new UsageError(`"${typed}" is not an http or https address.`);
  return new URL(url).href;
}

async function check(path: string, urls: string[], stop: AbortSignal, lint?: LintFormat): Promise<void> {
  const confinement = confinementOf(path);
  const parent = confinement ? folderWithin(confinement) : tmpdir();
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, "tabwire-check-"));
  try {
    const extension = confinement && join(folder, "extension");
    const browser = await launchBrowser({ path, profile: join(folder, "profile"), extension, headless: true, stop });
    await checkPages(browser, urls, stop, lint).finally(browser.close);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function show(path: string, urls: string[], stop: AbortSignal): Promise<void> {
  const confinement = confinementOf(path);
  const folder = confinement ? folderWithin(confinement) : tabwireHome();
  const profile = join(folder, "profile");
  const extension = confinement && join(folder, "extension");
  const receipt = readReceipt();
  if (confinement) printError(`${cantReach(path, confinement.kind)}. The side panel works. ${USE_UNCONFINED}`);
  else if (receipt) registerHost([registrationFor(profile, process.platform)], receipt);
  const browser = await launchBrowser({ path, profile, extension, headless: false, stop });
  try {
    await showPages(browser.cdp, urls);
    print([`Tabwire is running in ${path}, with the profile ${profile}.`, ...urls].join("\n  "));
    print("Its icon in the toolbar opens the side panel. Close the browser or press Ctrl-C to stop.");
    await browser.ended();
  } finally {
    await browser.close();
  }
}

export const open: Command = {
  name: "open",
  summary: "Start a browser with Tabwire loaded",
  help: `Usage: tabwire open [URL…] [--demo] [--check] [--lint [--json]]

Starts a browser with Tabwire loaded, in a profile of its own under TABWIRE_HOME.

Options:
  --demo   Serve the demo sites and open them too
  --check  Run headless in a temporary profile: print each page's tools, call a read-only one, and exit.
           Fails if a page has no tools or the call fails. With no display, this is the default.
  --lint   Check, and also print what the inspector's Check finds. Fails on an error, but not on a warning.
  --json   With --lint: print the findings as JSON, and all else to standard error`,

  async run(args, stop) {
    const flag = { type: "boolean" } as const;
    const options = { demo: flag, check: flag, lint: flag, json: flag };
    const { values, positionals } = parseCommandLine({ args, options, allowPositionals: true });
    const urls = positionals.map(toWebUrl);
    if (values.json && !values.lint) throw new UsageError("--json goes with --lint.");
    const format = values.json ? "json" : "text";
    const headless = values.check || values.lint || !hasDisplay();
    if (headless && !values.check && !values.lint) printError("There is no display, so this runs as --check.");
    if (headless && !values.demo && !urls.length)
      throw new UsageError("There is nothing to check. Give a URL or --demo.");

    const path = ensureBrowser();
    const demo = values.demo ? await serveDemo() : undefined;
    try {
      if (demo && demo.port !== DEMO_PORT) printError(`Port ${DEMO_PORT} is taken, so the demo is on ${demo.port}.`);
      const sites = Object.entries(demo?.origins ?? {}).filter(
        ([site]) => !headless || !SITES_WITHOUT_TOOLS.includes(site),
      );
      const all = [...urls, ...sites.map(([, origin]) => origin)];
      await (headless ? check(path, all, stop, values.lint ? format : undefined) : show(path, all, stop));
    } finally {
      await demo?.close();
    }
  },
};
