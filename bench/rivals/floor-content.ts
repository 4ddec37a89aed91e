const worker = chrome.runtime.connect({ name: "tab" });
worker.onMessage.addListener((call) =>
  worker.postMessage({ id: call.id, result: { content: [{ type: "text", ...call.params.arguments }] } }),
);
