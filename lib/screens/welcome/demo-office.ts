import { DEMO_PORT } from "../../shared/protocol/demo";

const HOST = "office.localhost";
const PATIENCE_MS = 3000;

const isServed = (origin: string): Promise<boolean> =>
  fetch(`${origin}/icon.svg`, { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS) }).then(
    ({ ok }) => ok,
    () => false,
  );

/** Shows the demo's back office in this window. Gives false if nothing serves it. */
export async function showDemoOffice(): Promise<boolean> {
  // Where its usual port is taken, only an open tab tells which one the demo has.
  const [tab] = await chrome.tabs.query({ url: `http://${HOST}/*`, currentWindow: true });
  const origin = tab?.url ? new URL(tab.url).origin : `http://${HOST}:${DEMO_PORT}`;
  if (!(await isServed(origin))) return false;
  await (tab?.id ? chrome.tabs.update(tab.id, { active: true }) : chrome.tabs.create({ url: origin }));
  return true;
}
