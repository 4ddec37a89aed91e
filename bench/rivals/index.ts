import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { bundle } from "../../tests/browser/support/bundle";

function writeExtension(name, scripts, files) {
  const folder = resolve(".output/bench", name);
  mkdirSync(folder, { recursive: true });
  const manifest = {
    manifest_version: 3,
    name,
    version: "1",
    background: { service_worker: "worker.js" },
    content_scripts: scripts,
  };
  for (const [file, text] of Object.entries({ ...files, "manifest.json": JSON.stringify(manifest) }))
    writeFileSync(join(folder, file), text);
  return folder;
}

const built = (file) => bundle(`import "./bench/rivals/${file}"`);
const everywhere = { matches: ["http://*/*"], all_frames: true, run_at: "document_start" };

/** A hub built plainly from the published packages. */
export const buildPlainHub = () =>
  writeExtension(
    "plain",
    [
      { ...everywhere, js: ["page.js"], world: "MAIN" },
      { ...everywhere, js: ["content.js"] },
    ],
    {
      "page.js": readFileSync("node_modules/@mcp-b/global/dist/index.iife.js"),
      "content.js": built("plain-content"),
      "worker.js": built("plain-worker"),
    },
  );

/** Bare ports on one host. Everywhere else this is a browser with no hub. */
export const buildFloor = () =>
  writeExtension("floor", [{ matches: ["http://call.localhost/*"], js: ["content.js"] }], {
    "content.js": built("floor-content"),
    "worker.js": built("floor-worker"),
  });

/** A side panel with React and one text box. */
export const buildEmptyPanel = () =>
  writeExtension("panel", undefined, {
    "worker.js": "",
    "panel.js": built("empty-panel"),
    "sidepanel.html": '<!doctype html><body><script type="module" src="panel.js"></script>',
  });
