import { readdirSync } from "node:fs";
import { basename, resolve } from "node:path";

const PACKAGE = resolve("node_modules/pdfjs-dist");

/** What pdf.js loads by address: its worker, the decoders of scans, and the character maps of East Asian text. */
export function pdfjsAssets(): { absoluteSrc: string; relativeDest: string }[] {
  const inFolder = (folder: string): string[] => readdirSync(`${PACKAGE}/${folder}`).map((name) => `${folder}/${name}`);
  const decoders = inFolder("wasm").filter((path) => /jbig2|openjpeg/i.test(path) && !path.endsWith(".wasm"));
  return ["legacy/build/pdf.worker.min.mjs", ...decoders, ...inFolder("cmaps")].map((path) => ({
    absoluteSrc: `${PACKAGE}/${path}`,
    relativeDest: `pdfjs/${path.startsWith("cmaps/") ? path : basename(path)}`,
  }));
}
