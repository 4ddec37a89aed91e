import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { stateToolsPolicy } from "../lib/sandbox/guest/tools-policy";

/** Goes with guest-page, in the page's own world. */
export default defineUnlistedScript({
  globalName: false,
  main() {
    if (location.ancestorOrigins[0]?.startsWith("chrome-extension:")) stateToolsPolicy();
  },
});
