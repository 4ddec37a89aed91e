import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { startGuest } from "../lib/sandbox/guest";

export default defineUnlistedScript({ globalName: false, main: startGuest });
