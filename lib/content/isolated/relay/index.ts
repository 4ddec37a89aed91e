import {
  type FrameRequest,
  fromLine,
  openBus,
  type RelayQuestion,
  TO_PAGE,
  TO_RELAY,
  toLine,
} from "../../../shared/protocol/frame";
import { findForms } from "./form-finder";
import { judgeChild, mayOfferTools } from "./policy";

/** When Tabwire arrives in an open tab, a parent's relay may start after its child's. A worker may be stopping. */
const RETRY_MS = [50, 300, 1500];

/**
 * Runs in the isolated world of every frame. It looks for tool forms, and once the frame has something to offer and
 * may offer it, has the worker add the scripts that serve it. Until then the worker hears nothing of the frame.
 */
export function startRelay(): void {
  const world = globalThis as { tabwireRelay?: () => boolean };
  if (world.tabwireRelay?.()) return;
  const { runtime } = chrome;
  world.tabwireRelay = () => !!runtime.id;
  let state: "idle" | "loading" | "settled" = "idle";
  let hasNews = false;
  let pageCameLate = true;

  const toPage = openBus(TO_RELAY, TO_PAGE, (line) => {
    const [kind, , json] = fromLine(line);
    if (kind === "here") pageCameLate = json !== "false";
    if (kind !== "changed") return;
    hasNews = true;
    if (state === "settled") toPage(toLine("settled"));
    else void load();
  });

  /** True once there is nothing more to ask for: the scripts are here, or the frame may not offer tools. */
  async function tryToLoad(): Promise<boolean> {
    const verdict = await mayOfferTools();
    return verdict ? runtime.sendMessage<FrameRequest, boolean>({ frame: "load" }) : verdict === false;
  }

  async function load(): Promise<void> {
    if (!hasNews || state !== "idle" || (document as { prerendering?: boolean }).prerendering) return;
    state = "loading";
    let isSettled = false;
    for (let attempt = 0; runtime.id && !isSettled && attempt <= RETRY_MS.length; attempt++) {
      if (attempt) await new Promise((resolve) => setTimeout(resolve, RETRY_MS[attempt - 1]));
      isSettled = await tryToLoad().catch(() => false);
    }
    state = isSettled ? "settled" : "idle";
    toPage(toLine("settled"));
  }

  const look = findForms(() => toPage(toLine("probe")));
  runtime.onMessage.addListener((question: RelayQuestion, _sender, answer) => {
    if (question === "look") {
      look();
      void load();
    } else if (question === "probe") {
      look();
      toPage(toLine("probe"));
      answer({ needsReload: pageCameLate });
    } else if (question !== "wake") return !!judgeChild(question)?.then(answer, () => answer(null));
    return false;
  });
  for (const type of ["pageshow", "prerenderingchange"]) addEventListener(type, load, true);
  // A page script from before an update still holds its tools.
  if (document.readyState !== "loading") toPage(toLine("probe", 1));
}
