/** Packs the built extension for the Chrome Web Store, which gives out its own ID and refuses a `key`. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { strToU8, zipSync } from "fflate";

const BUILD = ".output/chrome-mv3";

const paths = readdirSync(BUILD, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map(({ parentPath, name }) => join(parentPath, name));
const files = Object.fromEntries(
  paths.map((path) => [relative(BUILD, path).replaceAll("\\", "/"), readFileSync(path)]),
);
const { key: _key, ...manifest } = JSON.parse(readFileSync(join(BUILD, "manifest.json"), "utf8"));

const archive = process.argv[2] ?? `.output/tabwire-${manifest.version}-chrome.zip`;
const bytes = zipSync({ ...files, "manifest.json": strToU8(JSON.stringify(manifest)) });
writeFileSync(archive, bytes);
console.log(`Wrote ${archive}, ${Math.round(bytes.length / 1000)} kB.`);
