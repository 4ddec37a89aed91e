import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { installTableReader } from "../lib/content/isolated/tables";

export default defineUnlistedScript({ globalName: false, main: installTableReader });
