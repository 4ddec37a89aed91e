import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { installPointer } from "../lib/content/isolated/recorder/pointer";

export default defineUnlistedScript({ globalName: false, main: installPointer });
