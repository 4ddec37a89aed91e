import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { startBridge } from "../lib/sandbox/guest/bridge";

/** Registered for a site while one of its pages is shown as an app. In that site's ordinary tabs it does nothing. */
export default defineUnlistedScript({
  globalName: false,
  main() {
    const world = globalThis as { tabwireGuest?: true };
    if (world.tabwireGuest || location.ancestorOrigins[0] !== `chrome-extension://${chrome.runtime.id}`) return;
    world.tabwireGuest = true;
    startBridge();
  },
});
