import type { BuildOptions, Plugin } from "vite";

/*
 * Chrome gives a service worker no `import()`. But it may call `importScripts` at any time, for a file that it also
 * imported while it was installed. So the worker is built as CommonJS, with a `require` that does that.
 */

const defining = (file: string, code: string): string =>
  `workerParts[${JSON.stringify(file.split("/").pop())}]=(function(exports,require){${code}\n});`;

const starting = (entry: string, code: string, parts: string[]): string => `self.workerParts={};
${defining(entry, code)}
{
  const loaded = {};
  const require = (path) => {
    const name = path.split("/").pop();
    if (!workerParts[name]) importScripts("/worker/" + name);
    if (!loaded[name]) workerParts[name]((loaded[name] = {}), require);
    return loaded[name];
  };
  addEventListener("install", () => importScripts(...${JSON.stringify(parts)}));
  require(${JSON.stringify(entry)});
}
`;

const wrapParts: Plugin = {
  name: "worker-parts",
  generateBundle(_options, bundle) {
    const chunks = Object.values(bundle).filter((file) => file.type === "chunk");
    const parts = chunks.filter(({ isEntry }) => !isEntry).map(({ fileName }) => `/${fileName}`);
    for (const chunk of chunks) {
      if (chunk.isEntry && chunk.imports.length) this.error("The worker's start needs more than its own file.");
      chunk.code = chunk.isEntry ? starting(chunk.fileName, chunk.code, parts) : defining(chunk.fileName, chunk.code);
    }
  },
};

/** Lets the worker's code `import()` what few starts need. */
export function splitWorker(build: BuildOptions): void {
  Object.assign(build.lib ?? {}, { formats: ["cjs"] });
  const options = build.rollupOptions ?? {};
  Object.assign(options, { plugins: [wrapParts], preserveEntrySignatures: "allow-extension" });
  const output = { chunkFileNames: "worker/[name]-[hash].js", exports: "named", dynamicImportInCjs: false };
  Object.assign(options.output ?? {}, output);
}
