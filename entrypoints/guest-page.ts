import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { startBridge } from "../lib/sandbox/guest/bridge";
import { stateToolsPolicy } from "../lib/sandbox/guest/tools-policy";

/** Runs in both worlds of a site while one of its pages is shown as an app. In its ordinary tabs it does nothing. */
export default defineUnlistedScript({
  globalName: false,
  main() {
    const holder = location.ancestorOrigins[0];
    if (!holder?.startsWith("chrome-extension:")) return;
    const id = globalThis.chrome?.runtime?.id;
    if (!id) return stateToolsPolicy();
    const world = globalThis as { tabwireGuest?: true };
    if (world.tabwireGuest || holder !== `chrome-extension://${id}`) return;
    world.tabwireGuest = true;
    startBridge();
  },
});
