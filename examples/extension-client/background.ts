// A tab, not a popup: a popup closes when the person turns to an approval, and that cancels its call.
chrome.action.onClicked.addListener(() => void chrome.tabs.create({ url: "index.html" }));
