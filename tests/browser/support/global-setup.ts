import { realpathSync } from "node:fs";
import { ensureBrowser } from "../../../cli/browser/find";

/** Branded Chrome ignores --load-extension, and Edge has other built-in pages. Chrome for Testing is neither. */
const isBranded = (path) =>
  /google[-/\\]chrome|Google Chrome(?! for Testing)|microsoft[- /\\]edge|msedge/i.test(`${path} ${realpathSync(path)}`);

/** The machine's Chromium, or Playwright's, which is installed if need be. */
export function browserForTests(minimum = undefined, machine = undefined, installers = undefined) {
  const path = ensureBrowser(minimum, machine, installers, (candidate) => !isBranded(candidate));
  if (isBranded(path))
    throw new Error(`The tests can't load an extension into ${path}. Unset CHROME_PATH, or set it to a Chromium.`);
  return path;
}

export default function setUp() {
  process.env.CHROME_PATH = browserForTests();
}
