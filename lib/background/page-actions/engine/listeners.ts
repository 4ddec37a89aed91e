import { lazy } from "../../../shared/util/lazy";
import { within } from "../../../shared/util/time";
import type { DebuggerListener, TabSession } from "../debugger/session";
import { inPage, type PageDocument } from "./in-page";

const PATIENCE_MS = 5000;
/** Each node costs a command, the first time. Past this many, a page's roles and cursors have to do. */
const MOST_NODES = 4000;
const TELLING = /click|^(mouse|pointer)(down|up|over|enter)$|^(contextmenu|dragstart|dragover|drop|wheel)$/;

interface FrameTree {
  frame: { securityOrigin: string };
  childFrames?: FrameTree[];
}

interface ScriptContext {
  id: number;
  origin: string;
  auxData?: { isDefault?: boolean };
}

/** Chrome keeps the console's `getEventListeners` from extensions, so the script is given one. The page may have replaced `Map`. */
const reporter = lazy(async () => {
  const script = await (await fetch("/listeners.js")).text();
  return `function (listeners, ...nodes) {
    const byNode = new (location.tabwire?.builtIns.Map ?? Map)();
    for (let index = 0; index < nodes.length; index++) byNode.set(nodes[index], listeners[index]);
    const getEventListeners = (node) => byNode.get(node) ?? {};
    ${script}
  }`;
});

/** For each session, the remote objects of the nodes that it has met, by document and node. */
const resolved = new WeakMap<TabSession, Map<string, string | undefined>>();

/** Only the list of contexts reaches a frame that shares its parent's process. A page can notice it, so it is brief. */
async function contextsOf(session: TabSession, origin: string, child?: string): Promise<(number | undefined)[]> {
  const { frameTree } = await session.send<{ frameTree: FrameTree }>("Page.getFrameTree", {}, child);
  const holdsOrigin = ({ frame, childFrames = [] }: FrameTree): boolean =>
    frame.securityOrigin === origin || frame.securityOrigin === "://" || childFrames.some(holdsOrigin);
  if (!frameTree.childFrames?.some(holdsOrigin)) return frameTree.frame.securityOrigin === origin ? [undefined] : [];
  const found: number[] = [];
  const hear: DebuggerListener = (method, params, from) => {
    if (method !== "Runtime.executionContextCreated" || from !== child) return;
    const { id, origin: own, auxData } = params.context as ScriptContext;
    if (auxData?.isDefault && own === origin) found.push(id);
  };
  session.listeners.add(hear);
  await session.send("Runtime.enable", {}, child).finally(() => session.listeners.delete(hear));
  void session.send("Runtime.disable", {}, child).catch(() => {});
  return found;
}

/** Objects of one frame share all but the last part of their IDs, and only those can be passed together. */
const frameOf = (objectId: string): string => objectId.slice(0, objectId.lastIndexOf("."));

async function reportIn(session: TabSession, contextId: number | undefined, child?: string): Promise<void> {
  const send = <Result>(method: string, params: object): Promise<Result> => session.send(method, params, child);
  const { result } = await send<{ result: { objectId: string } }>("Runtime.evaluate", {
    expression: "document",
    contextId,
  });
  const { objectId } = result;
  const { listeners } = await send<{ listeners: { type: string; backendNodeId: number }[] }>(
    "DOMDebugger.getEventListeners",
    { objectId, depth: -1, pierce: true },
  );
  const byNode = Map.groupBy(
    listeners.filter(({ type }) => TELLING.test(type)),
    ({ backendNodeId }) => backendNodeId,
  );
  const known = resolved.get(session) ?? new Map<string, string | undefined>();
  resolved.set(session, known);
  const resolving = [...byNode].slice(0, MOST_NODES).map(async ([backendNodeId, heard]) => {
    const key = `${frameOf(objectId)} ${backendNodeId}`;
    if (!known.has(key)) {
      const asking = send<{ object: { objectId: string } }>("DOM.resolveNode", { backendNodeId });
      known.set(key, (await asking.catch(() => undefined))?.object.objectId);
    }
    return {
      objectId: known.get(key) ?? "",
      types: Object.groupBy(
        heard.map(({ type }) => type),
        (type) => type,
      ),
    };
  });
  const nodes = (await Promise.all(resolving)).filter((node) => frameOf(node.objectId) === frameOf(objectId));
  await send("Runtime.callFunctionOn", {
    objectId,
    functionDeclaration: await reporter(),
    arguments: [{ value: nodes.map(({ types }) => types) }, ...nodes.map((node) => ({ objectId: node.objectId }))],
    silent: true,
  });
}

/** Tells a document's reader which elements have listeners, which only the debugger can see. */
export async function reportListeners(session: TabSession, document: PageDocument): Promise<void> {
  // Any question puts the reader there, to hear the report.
  await inPage(document, "owns", "");
  const report = async (child?: string): Promise<void> => {
    for (const contextId of await contextsOf(session, document.origin, child))
      await reportIn(session, contextId, child);
  };
  const processes = document.parent ? [undefined, ...session.children] : [undefined];
  await Promise.all(processes.map((child) => within(PATIENCE_MS, report(child))));
}
