import { AppQuestions } from "../../shared/calls/app-questions";
import { webUrl } from "../../shared/sandbox/links";
import { createStore, type Store } from "../../shared/util/store";
import { setAppContext } from "../chat/answer/app-context";
import { settle } from "../client/app-arrivals";
import { openSandbox } from "../sandbox/sandbox";
import type { ConsentRequest, Dialect, Host } from "./dialect";
import { speakIframeTransport } from "./iframe-server";
import type { AppCall } from "./launch";
import { speakMcpApps } from "./mcp-apps";
import { speakMcpUi } from "./mcp-ui";
import { speakModelContext } from "./model-context";
import { Offering } from "./offering";
import { forApp, linkToOwner } from "./owner";
import type { AppResource } from "./resource";

const MAX_MESSAGE = 10_000;
const MAX_URL = 2000;
/** An app has started once it has loaded and offered nothing more for this long. */
const QUIET_MS = 400;

export interface AppState {
  height?: number;
  toolCount: number;
  /** The tools that the person has denied to it. */
  denied: string[];
  /** It has given the chat something to tell the model. */
  sharesState?: boolean;
  request?: ConsentRequest & { answer(agreed: boolean): void };
  /** Why it has stopped: it tried to load another page, or its own didn't load. */
  ending?: "left" | "failed";
}

export interface RunningApp extends Store<AppState> {
  /** Runs the app in a frame that fills `box`. Returns a function that stops it, to call while `box` is still in the page. */
  run(box: HTMLElement, title: string): () => void;
}

function checked(request: ConsentRequest): ConsentRequest | undefined {
  if (request.kind === "message")
    return request.text.trim() && request.text.length <= MAX_MESSAGE ? request : undefined;
  const url = webUrl(request.url);
  return url && url.length <= MAX_URL ? { kind: "link", url } : undefined;
}

export function createApp(
  { stamp, input, result }: AppCall,
  resource: AppResource,
  isInChat: boolean,
  close: () => void,
): RunningApp {
  const store = createStore<AppState>({ height: resource.height, toolCount: 0, denied: [] });
  // These outlast a reload, which the app can cause itself.
  const questions = new AppQuestions((tool) => store.update({ denied: [...new Set([...store.get().denied, tool])] }));

  /** One at a time, so that what the person reads can't change under the pointer. */
  async function ask(given: ConsentRequest, cancelled?: AbortSignal): Promise<boolean> {
    const request = checked(given);
    if (!request || store.get().request || cancelled?.aborted) return false;
    const agreed = await new Promise<boolean>((answer) => {
      cancelled?.addEventListener("abort", () => answer(false));
      store.update({ request: { ...request, answer } });
    });
    store.update({ request: undefined });
    return agreed;
  }

  function setContext(text: string): void {
    setAppContext(store, stamp, text);
    store.update({ sharesState: !!text });
  }

  function run(box: HTMLElement, title: string): () => void {
    const frame = box.appendChild(Object.assign(document.createElement("iframe"), { title }));
    /** Fires when the app leaves the screen. It then has a moment to finish, in which it can only call its source. */
    const leaving = new AbortController();
    let dialects: Dialect[] = [];
    let current: AbortController | undefined;
    let setsOwnHeight = false;
    let quiet: ReturnType<typeof setTimeout> | undefined;
    const settleSoon = (): void => {
      clearTimeout(quiet);
      quiet = setTimeout(settle, QUIET_MS, stamp.id);
    };
    function endDocument(): void {
      current?.abort();
      dialects = [];
    }

    /** A page that reloads needs a new handshake in every dialect. */
    function startDocument(): void {
      endDocument();
      current = new AbortController();
      const { signal } = current;
      const shown = AbortSignal.any([signal, leaving.signal]);
      shown.addEventListener("abort", () => {
        store.get().request?.answer(false);
        store.update({ toolCount: 0 });
        setContext("");
      });
      const { handle, origin, name } = stamp;
      const host: Host = {
        input,
        signal,
        ask: async (request, cancelled) => !shown.aborted && ask(request, cancelled),
        setContext: isInChat ? (text) => shown.aborted || setContext(text) : undefined,
        renderData: resource.renderData,
        result: result && forApp(result),
        owner: linkToOwner(stamp, signal, questions, close),
        post: (message) => signal.aborted || sandbox.post(message),
        width: () => frame.clientWidth,
        resize(height) {
          setsOwnHeight = true;
          store.update({ height });
        },
        offer(route, items) {
          if (shown.aborted) return;
          offering.set(route, items);
          store.update({ toolCount: offering.toolCount });
          if (quiet) settleSoon();
        },
      };
      const pageScript = speakModelContext(host);
      const offering = new Offering({ owner: { handle, origin }, title: name }, pageScript.match, shown);
      dialects = [pageScript, speakMcpApps(host), speakMcpUi(host), speakIframeTransport(host)];
    }

    const sandbox = openSandbox(
      frame,
      resource.content,
      {
        onStart: startDocument,
        onLoad() {
          sandbox.post({ type: "parent_ready" });
          settleSoon();
        },
        onHeight: (height) => setsOwnHeight || store.update({ height }),
        onLink: (url) => void ask({ kind: "link", url }),
        onLeave: () => store.update({ ending: "left" }),
        onFail: () => store.update({ ending: "failed" }),
        onMessage(data) {
          for (const dialect of dialects) dialect.hear(data);
        },
      },
      { offersTools: true },
    );
    function remove(): void {
      endDocument();
      sandbox.close();
      frame.remove();
    }
    return () => {
      leaving.abort();
      if (store.get().ending) settle(stamp.id);
      if (store.get().ending || !frame.isConnected) return remove();
      // Whatever takes the app off the screen, its document lives on out of sight until it has answered the teardown.
      frame.hidden = true;
      document.body.moveBefore(frame, null);
      void Promise.all(dialects.map((dialect) => dialect.teardown?.())).finally(remove);
    };
  }

  return { get: store.get, subscribe: store.subscribe, run };
}
