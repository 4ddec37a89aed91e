import { z } from "zod";
import { dataResult } from "../../../shared/calls/results";
import { WEB_PAGES } from "../../../shared/protocol/content-scripts";
import { BROWSER_ORIGIN } from "../../../shared/protocol/control";
import { within } from "../../../shared/util/time";
import { activeTab } from "../../tools/active-tab";
import { isLoading, placeOf, toolsOf, waitForLoad } from "../../tools/arrival";
import { isVisible, type WebTab } from "../../tools/tab-target";
import { defineTool } from "../../tools/tool";

const SHOWN_NAMES = 30;
/** Some pages load for ever, and the list shouldn't wait for them. */
const SETTLING_MS = 2000;

export const listPages = defineTool({
  name: "list_pages",
  description: "Lists the person's open web pages, each with its tabId, URL, title and the names of its own tools.",
  input: z.object({}),
  async run(_args, context) {
    const { hub, call } = context;
    const visibleTabs = async (): Promise<WebTab[]> =>
      (await chrome.tabs.query({ url: WEB_PAGES })).filter((tab) => isVisible(tab, call));
    const settling = (await visibleTabs()).filter(isLoading).map(({ id }) => waitForLoad(id, context));
    await Promise.all([hub.refresh(), within(SETTLING_MS, Promise.all(settling))]);
    const [tabs, active] = await Promise.all([visibleTabs(), activeTab()]);
    call.noteRead(BROWSER_ORIGIN);
    const pages = tabs.map((tab) => {
      const names = toolsOf(tab.id, context).map(({ address }) => address);
      const state = { active: tab.id === active?.id, ...(isLoading(tab) && { loading: true }) };
      return { ...placeOf(tab), ...state, tools: names.slice(0, SHOWN_NAMES), toolCount: names.length };
    });
    return dataResult({ pages });
  },
});
