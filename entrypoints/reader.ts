import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { installReader } from "../lib/reader";

export default defineUnlistedScript({ globalName: false, main: installReader });
