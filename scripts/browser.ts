import { runnerImport } from "vite";

/** The browser that `tabwire open` would use, installed if need be. The extension must be built. */
export async function findBrowser(): Promise<string> {
  // Node alone can't follow the command's imports, which have no file extensions.
  const { module } = await runnerImport<typeof import("../cli/browser/find")>("./cli/browser/find.ts");
  return module.ensureBrowser();
}
