import { buildOnDisk } from "../../shared/protocol/build";
import type { HubToScreen } from "../../shared/protocol/control";
import { CONTROL_PORT } from "../../shared/protocol/control";

/** Undefined if the worker stopped before it spoke. The port is closed at once, so that the worker may sleep again. */
function workerHello(): Promise<HubToScreen | undefined> {
  return new Promise((resolve) => {
    const port = chrome.runtime.connect({ name: CONTROL_PORT });
    port.onMessage.addListener((message: HubToScreen) => {
      resolve(message);
      port.disconnect();
    });
    port.onDisconnect.addListener(() => {
      void chrome.runtime.lastError;
      resolve(undefined);
    });
  });
}

/** Whether the worker is of another build than the files that pages and content scripts come from. */
export async function needsReload(): Promise<boolean> {
  const [hello, onDisk] = await Promise.all([workerHello(), buildOnDisk()]);
  return hello?.type === "hello" && !!onDisk && hello.build !== onDisk;
}
