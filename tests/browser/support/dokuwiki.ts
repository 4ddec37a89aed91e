import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort, servePhp } from "./php";

const ROOT = "/usr/share/dokuwiki";
const DATA_FOLDERS = "pages attic media media_attic media_meta meta cache index locks tmp log".split(" ");

/** Why there can be no DokuWiki here, if there can't. */
export const NO_DOKUWIKI =
  existsSync(ROOT) && !spawnSync("php", ["-v"]).error
    ? ""
    : "needs Debian's DokuWiki: apt-get install dokuwiki php-cli";

/** A new DokuWiki on loopback, as Debian ships it, which anyone may edit. `pages` has each page's text by its ID. */
export async function serveDokuWiki(pages) {
  const folder = mkdtempSync(join(tmpdir(), "tabwire-dokuwiki-"));
  const fileOf = (id) => join(folder, "pages", `${id}.txt`);
  for (const name of DATA_FOLDERS) mkdirSync(join(folder, name));
  for (const [id, text] of Object.entries(pages)) writeFileSync(fileOf(id), text);
  writeFileSync(join(folder, "local.php"), `<?php $conf['savedir'] = __DIR__; $conf['updatecheck'] = 0;`);
  // Debian's preload.php leaves a folder of settings alone that is defined before it.
  writeFileSync(join(folder, "first.php"), `<?php define('DOKU_CONF', __DIR__ . '/');`);
  const settings = [`auto_prepend_file=${folder}/first.php`, `session.save_path=${folder}/tmp`, "display_errors=0"];
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const close = await servePhp({ port, root: ROOT, folder, settings });
  // Search finds a page only once this has indexed it.
  for (const id of Object.keys(pages)) await (await fetch(`${origin}/lib/exe/taskrunner.php?id=${id}`)).arrayBuffer();
  return { origin, textOf: (id) => readFileSync(fileOf(id), "utf8"), close };
}
