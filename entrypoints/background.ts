import { defineBackground } from "wxt/utils/define-background";
import { startHub } from "../lib/hub";
import { keepZodJitless } from "../lib/mcp/jitless";

export default defineBackground(() => {
  keepZodJitless();
  startHub();
  void chrome.sidePanel.setPanelBehavior({ openPanelOnActionClick: true });
  void chrome.action.setBadgeBackgroundColor({ color: "#3b5bdb" });
  void chrome.action.setBadgeTextColor({ color: "#ffffff" });
});
