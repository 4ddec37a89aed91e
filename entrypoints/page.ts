import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { startPageScript } from "../lib/page";

export default defineUnlistedScript({ globalName: false, main: startPageScript });
