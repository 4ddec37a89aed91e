/** Builds the demo sites and the `tabwire` command into dist/. WXT builds the extension. */
import { cpSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { SITES } from "../demo/sites.ts";

/** As in the extension: the SDK's default validator is large and generates code. */
const withoutAjv: Plugin = {
  name: "without-ajv",
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/validation\/ajv-provider\.js$/ }, () => ({ path: resolve("lib/mcp/validator.ts") })),
};

const common: BuildOptions = { bundle: true, format: "esm", plugins: [withoutAjv], logLevel: "warning" };

rmSync("dist", { recursive: true, force: true });
for (const site of SITES)
  cpSync(`demo/${site}`, `dist/demo/${site}`, { recursive: true, filter: (file) => !/\.(ts|css)$/.test(file) });

await Promise.all([
  build({
    ...common,
    entryPoints: SITES.flatMap((site) => [`demo/${site}/main.ts`, `demo/${site}/style.css`]),
    outbase: "demo",
    outdir: "dist/demo",
    external: ["*.svg"],
    minify: true,
  }),
  build({ ...common, entryPoints: ["cli/main.ts"], outfile: "dist/tabwire.js", platform: "node", target: "node20" }),
]);
console.log("Built dist/tabwire.js and dist/demo.");
