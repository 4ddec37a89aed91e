import { Inspector } from "../../components/inspector/Inspector";
import { mount } from "../../components/ui/mount";

// Chrome gives a page `chrome.devtools` only inside DevTools.
mount(<Inspector inspectedTabId={chrome.devtools?.inspectedWindow.tabId} />);
