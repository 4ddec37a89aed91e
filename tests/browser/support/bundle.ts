import { resolve } from "node:path";
import { buildSync } from "esbuild";

const built = new Map();

/** Bundles a script with its imports from this project's packages. */
export function bundle(contents) {
  if (!built.has(contents)) {
    const { outputFiles } = buildSync({
      stdin: { contents, resolveDir: resolve("."), loader: "tsx" },
      bundle: true,
      minify: true,
      write: false,
      jsx: "automatic",
      define: { "process.env.NODE_ENV": '"production"' },
    });
    built.set(contents, outputFiles[0].text);
  }
  return built.get(contents);
}
