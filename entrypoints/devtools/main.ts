// A window that inspects a worker has no tab. The panel's page loads only when it is first shown.
if (chrome.devtools.inspectedWindow.tabId) chrome.devtools.panels.create("Tabwire", "icon/32.png", "inspector.html");
