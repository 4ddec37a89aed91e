import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { installActor } from "../lib/content/isolated/acting";
import { installReader } from "../lib/content/isolated/reader";

export default defineUnlistedScript({
  globalName: false,
  main() {
    installReader();
    installActor();
  },
});
