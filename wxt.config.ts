import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import tailwindcss from "@tailwindcss/vite";
import { defineConfig } from "wxt";
import { buildPackage } from "./cli/package/build";
import { pack } from "./lib/shared/packages/file";
import { CONTENT_SCRIPTS, WEB_PAGES } from "./lib/shared/protocol/content-scripts";
import { DRAWING_PAGE } from "./lib/shared/protocol/drawing";
import { EXTENSION_KEY } from "./lib/shared/protocol/identity";
import { lazySchemas } from "./scripts/lazy-schemas";
import { panelChunks } from "./scripts/panel-chunk";
import { pdfjsAssets } from "./scripts/pdfjs-assets";
import { slimMermaid } from "./scripts/slim-mermaid";
import { stampBuild } from "./scripts/stamp-build";
import { splitWorker } from "./scripts/worker-parts";

/** MV3 forbids generated code, and zod reads this setting as each schema is made: before any entrypoint could set it. */
const jitlessZod = {
  name: "jitless-zod",
  transform: (code: string, id: string): string | undefined =>
    id.endsWith("/zod/v4/core/core.js") ? `${code}\nconfig({ jitless: true });` : undefined,
};

/** WXT's wrapper for a script reads the global `Promise`, which in a page's own world may be anything. */
const bareScripts = {
  name: "bare-scripts",
  transform(_code: string, id: string): string | undefined {
    const [, file] = id.split("wxt-unlisted-script-entrypoint?");
    return file && /[/\\](page(-serving)?|listeners)\.ts$/.test(file)
      ? `import script from ${JSON.stringify(file)}; script.main();`
      : undefined;
  },
};

/** The Chrome Web Store gives out its own ID and refuses a `key`, so `wxt zip` makes a build of its own. */
const isForStore = process.argv.includes("zip");

export default defineConfig({
  outDirTemplate: isForStore ? "web-store" : "chrome-mv3",
  imports: false,
  modules: ["@wxt-dev/module-react"],
  manifest: {
    name: "Tabwire",
    key: isForStore ? undefined : EXTENSION_KEY,
    // Before 140, `storage.local` can't be closed to content scripts, and it holds the API keys.
    minimum_chrome_version: "140",
    permissions: [
      "alarms",
      "contextMenus",
      "debugger",
      "declarativeNetRequestWithHostAccess",
      "identity",
      "nativeMessaging",
      "offscreen",
      "scripting",
      "sidePanel",
      "storage",
      "unlimitedStorage",
      "userScripts",
    ],
    // Asked for with the first run, since it brings a warning.
    optional_permissions: ["notifications"],
    host_permissions: WEB_PAGES,
    // Declared here because WXT's own content script wrapper would add listeners and events to every frame.
    content_scripts: CONTENT_SCRIPTS.map(({ file, world }) => ({
      js: [file],
      world,
      matches: WEB_PAGES,
      all_frames: true,
      match_origin_as_fallback: true,
      run_at: "document_start" as const,
    })),
    sandbox: { pages: ["sandbox.html", DRAWING_PAGE] },
    // Each piece of content gets a stricter policy on top of this, from lib/shared/sandbox/policy.ts.
    content_security_policy: { sandbox: "sandbox allow-scripts allow-forms; object-src 'none'; form-action 'none'" },
    incognito: "not_allowed",
    action: { default_title: "Open Tabwire" },
    commands: { _execute_action: { suggested_key: { default: "Alt+Shift+E" } } },
    declarative_net_request: {
      rule_resources: [{ id: "tools-policy", enabled: true, path: "rules/tools-policy.json" }],
    },
  },
  hooks: {
    "build:publicAssets"(_wxt, files) {
      files.push(...pdfjsAssets());
    },
    async "build:done"({ config }) {
      const file = await pack(await buildPackage("packages/mediawiki"));
      writeFileSync(join(config.outDir, "mediawiki.tabwire"), Buffer.from(file));
      stampBuild(config.outDir);
    },
    "vite:build:extendConfig"(entrypoints, { build }) {
      if (!build) return;
      // Minifying drops the libraries' licences, which have to go wherever their code does.
      build.license = { fileName: `licenses/${entrypoints.length > 1 ? "pages" : entrypoints[0]?.name}.md` };
      if (entrypoints[0]?.type === "background") splitWorker(build);
      if (!entrypoints.some(({ name }) => name === "sidepanel")) return;
      build.modulePreload = { polyfill: false };
      Object.assign(build.rollupOptions?.output ?? {}, { codeSplitting: { groups: panelChunks } });
    },
  },
  vite: () => ({
    plugins: [tailwindcss(), jitlessZod, lazySchemas, bareScripts, slimMermaid],
    // The editor and the drawing libraries are large, but load from disk and only on demand.
    build: { chunkSizeWarningLimit: 1400 },
    resolve: {
      // The SDK's default validator and write-excel-file's zipper generate code, which MV3 forbids.
      alias: [
        { find: /^.*\/validation\/ajv-provider\.js$/, replacement: resolve("lib/shared/mcp/validator.ts") },
        { find: /^.*\/zip\/zipToArrayBuffer\.js$/, replacement: resolve("lib/screens/sheets/zip.ts") },
        // @mcp-b/transports would bring a second copy of all MCP's schemas, for one of them.
        { find: /^@modelcontextprotocol\/core$/, replacement: "@modelcontextprotocol/sdk/types.js" },
      ],
    },
  }),
});
