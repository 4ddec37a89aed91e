// npm runs this when it installs Tabwire from a git URL, which holds no build. It runs it twice, so a build is kept.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const isBuilt = existsSync("dist/tabwire.js") && existsSync(".output/chrome-mv3/manifest.json");
if (!isBuilt && !process.env.TABWIRE_BUILDS_NEXT)
  process.exitCode = spawnSync("npm run --silent build", { shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
