import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { connectCdp } from "../../../cli/browser/cdp";

/** A bare JSON-RPC client, for an extension page. It connects again when it finds its port closed. */
const RPC = `{
  const waiting = new Map();
  let port, lastId = 0;
  globalThis.rpc = (method, params) => new Promise((resolve) => {
    if (!port) {
      port = chrome.runtime.connect({ name: "mcp" });
      port.onMessage.addListener((message) => { waiting.get(message.id)?.(message.result); waiting.delete(message.id) });
      port.onDisconnect.addListener(() => { port = undefined; waiting.forEach((end) => end()) });
      rpc("initialize", { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "bare", version: "1" } });
    }
    waiting.set(++lastId, resolve);
    port.postMessage({ jsonrpc: "2.0", id: lastId, method, params });
  });
}`;

/**
 * Chromium with a debugger on no tab but those asked for. Playwright attaches to all, which keeps them from
 * freezing and prerendering, and slows them down.
 */
export async function launchUnattended(
  extension = resolve(".output/chrome-mv3"),
  profile = mkdtempSync(join(tmpdir(), "tabwire-test-")),
) {
  const flags = [
    "--headless",
    "--no-sandbox",
    "--no-first-run",
    "--use-mock-keychain",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
  ];
  const child = spawn(
    process.env.CHROME_PATH ?? "/usr/bin/chromium",
    [
      ...flags,
      `--user-data-dir=${profile}`,
      "--remote-debugging-pipe",
      "--enable-unsafe-extension-debugging",
      "--host-resolver-rules=MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
    ],
    { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] },
  );
  const exited = once(child, "exit");
  const cdp = connectCdp(child.stdio[3], child.stdio[4]);
  const { id } = await cdp.send("Extensions.loadUnpacked", { path: extension });

  async function attach(targetId) {
    const { sessionId } = await cdp.send("Target.attachToTarget", { targetId, flatten: true });
    const send = (method, params = {}) => cdp.send(method, params, sessionId);
    async function evaluate(expression) {
      const { result, exceptionDetails } = await send("Runtime.evaluate", {
        expression,
        awaitPromise: true,
        returnByValue: true,
      });
      if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
      return result.value;
    }
    let onLoad = () => {};
    cdp.on("Page.loadEventFired", sessionId, () => onLoad());
    async function goto(url) {
      const loaded = new Promise((done) => {
        onLoad = done;
      });
      await send("Page.enable");
      const { errorText } = await send("Page.navigate", { url });
      await loaded;
      return !errorText;
    }
    const detach = () => cdp.send("Target.detachFromTarget", { sessionId });
    return { send, evaluate, goto, detach, close: () => cdp.send("Target.closeTarget", { targetId }) };
  }

  /** `script` runs before the page's own. */
  async function open(url, script = "") {
    const tab = await attach((await cdp.send("Target.createTarget", { url: "about:blank" })).targetId);
    if (script) await tab.send("Page.addScriptToEvaluateOnNewDocument", { source: script });
    for (let tries = 0; !(await tab.goto(url)); tries++) if (tries > 100) throw new Error(`${url} doesn't load.`);
    return tab;
  }

  const findTarget = async (fits) => (await cdp.send("Target.getTargets")).targetInfos.find(fits)?.targetId;
  const client = await open(`chrome-extension://${id}/manifest.json`);
  await client.evaluate(RPC);
  const rpc = (method, params = {}) => client.evaluate(`rpc("${method}", ${JSON.stringify(params)})`);

  async function stopWorker() {
    await client.send("ServiceWorker.enable");
    await client.send("ServiceWorker.stopAllWorkers");
    await client.send("ServiceWorker.disable");
  }

  async function close() {
    cdp.send("Browser.close").catch(() => {});
    await exited;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }

  /** As in a crash. The profile stays, for another launch. */
  async function kill() {
    child.kill("SIGKILL");
    await exited;
  }
  return { kill, id, profile, cdp, client, rpc, open, attach, findTarget, stopWorker, close };
}
