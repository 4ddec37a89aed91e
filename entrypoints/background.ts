import { defineBackground } from "wxt/utils/define-background";
import { startHub } from "../lib/hub";

export default defineBackground(() => {
  startHub();
  void chrome.sidePanel.setPanelBehavior({ openPanelOnActionClick: true });
  void chrome.action.setBadgeBackgroundColor({ color: "#3b5bdb" });
  void chrome.action.setBadgeTextColor({ color: "#ffffff" });
});
