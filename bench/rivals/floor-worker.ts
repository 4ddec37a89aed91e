const ends = {};

chrome.runtime.onConnect.addListener((port) => {
  ends[port.name] = port;
  port.onMessage.addListener((message) => {
    if (port === ends.tab) ends.mcp.postMessage(message);
    else if (message.method === "tools/call") ends.tab.postMessage(message);
    else port.postMessage({ id: message.id, result: { tools: ends.tab ? [{ name: "echo0" }] : [] } });
  });
});
