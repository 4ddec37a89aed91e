// Installs the packages if any is missing or differs from the lock file.
// Plain JavaScript with no dependencies: it runs first, on whichever Node the machine has.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const packagesIn = (lockFile) => (existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, "utf8")).packages : {});

function isInstalled() {
  // npm writes this record of what it installed once it has finished.
  const installed = packagesIn("node_modules/.package-lock.json");
  return Object.entries(packagesIn("package-lock.json")).every(
    ([folder, { version, optional }]) =>
      !folder || optional || (installed[folder]?.version === version && existsSync(folder)),
  );
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

if (Number.parseInt(process.versions.node, 10) < 20)
  fail(`Tabwire needs Node 20 or newer. This is ${process.version}.`);

if (!isInstalled()) {
  console.error("Installing packages…");
  // The machine's Node may be too old for the build tools. That is no cause for warnings: they get the `node` package.
  const command = "npm install --no-save --include=dev --no-audit --no-fund --loglevel=error";
  const env = { ...process.env, TABWIRE_BUILDS_NEXT: "1" };
  if (spawnSync(command, { env, shell: true, stdio: ["ignore", 2, 2] }).status !== 0)
    fail("The packages could not be installed. npm's message above says why.");
}
