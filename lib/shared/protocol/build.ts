/** Holds the ID of the build that is on disk. It is written last, so while it is there, the other files are whole. */
export const BUILD_FILE = "build.txt";

/** The ID of the worker's own build. Once all files are written, it replaces this text in the worker's script alone. */
export const WORKER_BUILD = "unstamped-build!";

/** Chrome reads an unpacked extension's files from disk each time. Undefined while they are being replaced. */
export async function buildOnDisk(): Promise<string | undefined> {
  try {
    return (await (await fetch(`/${BUILD_FILE}`, { cache: "no-store" })).text()) || undefined;
  } catch {
    return undefined;
  }
}
