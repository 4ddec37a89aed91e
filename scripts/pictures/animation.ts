import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { removeFolder, temporaryFolder } from "../../tests/browser/support/browser";

const CAPTION = ["-background", "#1c2333", "-fill", "white", "-font", "DejaVu-Sans", "-pointsize", "28"];
const BELOW = ["-gravity", "south", "-splice", "0x64", "-annotate", "+0+14"];

/** Gathers pictures of the display, each with a caption and the seconds that it stays, and saves them as a GIF. */
export function startAnimation(display) {
  const folder = temporaryFolder();
  const frames = [];
  return {
    add(caption, seconds) {
      const file = join(folder, `${frames.length}.png`);
      writeFileSync(file, display.capture());
      frames.push(["(", "-delay", String(seconds * 100), file, ...CAPTION, ...BELOW, caption, "-resize", "75%", ")"]);
    },
    save(file) {
      execFileSync("convert", ["-loop", "0", ...frames.flat(), "+dither", "-layers", "optimize", file]);
      removeFolder(folder);
    },
  };
}
