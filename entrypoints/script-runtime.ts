import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { installRuntime } from "../lib/scripts/runtime";

export default defineUnlistedScript({ globalName: false, main: installRuntime });
