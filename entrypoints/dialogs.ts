import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { reportDialogs } from "../lib/content/main/dialogs";

export default defineUnlistedScript({ globalName: false, main: reportDialogs });
