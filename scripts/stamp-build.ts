import { readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { BUILD_FILE, WORKER_BUILD } from "../lib/shared/protocol/build.ts";
import { hashOf } from "./build-parts.ts";

/** Gives a finished build an ID, in the worker's script and beside it, so that a worker can tell when it is out of date. */
export function stampBuild(folder: string): void {
  const id = hashOf([relative(".", folder)]).slice(0, WORKER_BUILD.length);
  const worker = join(folder, "background.js");
  writeFileSync(worker, readFileSync(worker, "utf8").replaceAll(WORKER_BUILD, id));
  writeFileSync(join(folder, BUILD_FILE), id);
}
