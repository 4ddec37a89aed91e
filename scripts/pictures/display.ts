import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout } from "node:timers/promises";

export const WINDOW = { width: 1280, height: 800 };

const LOOK_EVERY_MS = 400;
const MAX_LOOKS = 8;

/** An X display of its own. Only a picture of the display has Chrome's tabs, the page and the side panel together. */
export async function startDisplay() {
  if (["Xvfb", "import"].some((program) => spawnSync(program, ["-version"]).error))
    throw new Error("Pictures need Xvfb and ImageMagick. On Debian, run: apt-get install xvfb imagemagick");
  // Chrome shrinks a window that would fill the display.
  const screen = `${WINDOW.width + 100}x${WINDOW.height + 100}x24`;
  const server = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", screen, "-nolisten", "tcp"]);
  const [number] = await once(server.stdout, "data");
  const env = { ...process.env, DISPLAY: `:${String(number).trim()}`, WAYLAND_DISPLAY: "" };

  /** A PNG of `area`, in the 24 bits without alpha that the Web Store takes. */
  function capture({ x = 0, y = 0, width, height } = WINDOW) {
    const crop = ["-crop", `${width}x${height}+${x}+${y}`, "+repage"];
    return execFileSync("import", ["-silent", "-window", "root", ...crop, "-strip", "PNG24:-"], {
      env,
      maxBuffer: 16e6,
    });
  }

  /** Saves `area` once two looks at it agree. A spinner or a clock never lets them, so the last look will do. */
  async function save(file, area = WINDOW) {
    let last = capture(area);
    for (let looks = 1; looks < MAX_LOOKS; looks++) {
      await setTimeout(LOOK_EVERY_MS);
      const before = last;
      last = capture(area);
      if (last.equals(before)) break;
    }
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, last);
  }
  return { env, capture, save, close: () => server.kill() };
}
