import { execFile, spawnSync } from "node:child_process";
import { appendFileSync, existsSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { freePort, servePhp } from "./php";

const ROOT = "/usr/share/mediawiki";

/** Why there can be no wiki here, if there can't. */
export const NO_WIKI =
  existsSync(ROOT) && /pdo_sqlite/.test(spawnSync("php", ["-m"]).stdout)
    ? ""
    : "needs Debian's MediaWiki: apt-get install mediawiki php-cli php-sqlite3";

export const WIKI_USER = { name: "Tester", password: "a-password-for-this-wiki" };

/** A new MediaWiki on SQLite and loopback, as Debian ships it. */
export async function serveWiki() {
  const folder = mkdtempSync(join(tmpdir(), "tabwire-wiki-"));
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const env = { ...process.env, MW_CONFIG_FILE: join(folder, "LocalSettings.php") };
  const options = { dbtype: "sqlite", dbpath: folder, confpath: folder, server: origin, scriptpath: "" };
  const flags = Object.entries({ ...options, pass: WIKI_USER.password }).map(([name, value]) => `--${name}=${value}`);
  await promisify(execFile)("php", [`${ROOT}/maintenance/install.php`, ...flags, "Test Wiki", WIKI_USER.name], { env });
  appendFileSync(env.MW_CONFIG_FILE, `\n$wgCacheDirectory = "${folder}/cache";\n$wgPingback = false;\n`);
  const close = await servePhp({ port, root: ROOT, folder, env });

  async function api(parameters, init = {}) {
    const body = new URLSearchParams({ format: "json", formatversion: "2", ...parameters });
    const answer = await (await fetch(`${origin}/api.php`, { method: "POST", body, ...init })).json();
    if (answer.error) throw new Error(answer.error.info);
    return answer;
  }
  return {
    origin,
    urlOf: (title, more = "") => `${origin}/index.php?title=${title}${more}`,
    /** Writes a page as a visitor who isn't signed in. */
    put: (title, text) => api({ action: "edit", title, text, token: "+\\" }),
    /** The wiki's own word on a page's latest revision. */
    async latest(titles) {
      const { query } = await api({ action: "query", prop: "revisions", rvprop: "user|comment|content", titles });
      return query.pages[0].revisions?.[0];
    },
    close,
  };
}
