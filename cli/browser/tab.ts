import type { Cdp } from "./cdp";

interface Evaluated<Value> {
  result: { value: Value };
  exceptionDetails?: { text: string; exception?: { description?: string } };
}

export interface Tab {
  /** Resolves once the page has begun to load. */
  navigate(url: string): Promise<void>;
  evaluate<Value>(expression: string): Promise<Value>;
  /** Gives the page a global function that passes a string to `listener`. */
  expose(name: string, listener: (text: string) => void): Promise<void>;
  close(): Promise<void>;
}

/** A blank tab that this process controls. */
export async function newTab(cdp: Cdp): Promise<Tab> {
  const { targetId } = await cdp.send<{ targetId: string }>("Target.createTarget", { url: "about:blank" });
  const { sessionId } = await cdp.send<{ sessionId: string }>("Target.attachToTarget", { targetId, flatten: true });
  return {
    async navigate(url) {
      const { errorText } = await cdp.send<{ errorText?: string }>("Page.navigate", { url }, sessionId);
      if (errorText) throw new Error(`Could not load ${url}: ${errorText}`);
    },
    async evaluate<Value>(expression: string) {
      const params = { expression, awaitPromise: true, returnByValue: true };
      const { result, exceptionDetails } = await cdp.send<Evaluated<Value>>("Runtime.evaluate", params, sessionId);
      if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
      return result.value;
    },
    async expose(name, listener) {
      cdp.on<{ name: string; payload: string }>("Runtime.bindingCalled", sessionId, (call) => {
        if (call.name === name) listener(call.payload);
      });
      await cdp.send("Runtime.addBinding", { name }, sessionId);
    },
    close: () => cdp.send("Target.closeTarget", { targetId }),
  };
}

/** Shows `urls` in place of the tab that the browser started with, which may predate the extension. */
export async function showPages(cdp: Cdp, urls: string[]): Promise<void> {
  if (!urls.length) return;
  const { targetInfos } = await cdp.send<{ targetInfos: { targetId: string; url: string }[] }>("Target.getTargets");
  for (const [index, url] of urls.entries()) await cdp.send("Target.createTarget", { url, background: index > 0 });
  for (const { targetId, url } of targetInfos)
    if (/^(chrome|edge):\/\/(newtab|new-tab-page)\/$/.test(url)) await cdp.send("Target.closeTarget", { targetId });
}
