import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { installArticleReader } from "../lib/reader/article";

export default defineUnlistedScript({ globalName: false, main: installArticleReader });
