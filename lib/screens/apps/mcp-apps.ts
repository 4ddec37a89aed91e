import {
  AppBridge,
  type McpUiHostContext,
  type McpUiStyles,
  type McpUiUpdateModelContextRequest,
} from "@modelcontextprotocol/ext-apps/app-bridge";
import { type Progress, ToolListChangedNotificationSchema } from "@modelcontextprotocol/sdk/types.js";
import { textOf } from "../../shared/calls/outcome";
import { onThemeChange, themeName, themeVariables } from "../sandbox/theme";
import { type Dialect, type Host, MAX_APP_HEIGHT } from "./dialect";
import { frameTransport, offerPeer, type Peer } from "./peer";

const TEARDOWN_MS = 2000;
const MAX_CONTEXT = 20_000;

function contextOf(host: Host): McpUiHostContext {
  const tool = host.owner.tool();
  return {
    ...(tool && { toolInfo: { tool } }),
    theme: themeName(),
    styles: { variables: themeVariables() as McpUiStyles },
    displayMode: "inline",
    availableDisplayModes: ["inline"],
    containerDimensions: { width: host.width(), maxHeight: MAX_APP_HEIGHT },
    locale: navigator.language,
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    platform: "web",
  };
}

function contextText({ content = [], structuredContent }: McpUiUpdateModelContextRequest["params"]): string {
  const texts = content.map((part) => {
    if (part.type !== "text")
      throw new Error(`The model's context takes text and structured content, not ${part.type}.`);
    return part.text;
  });
  const text = [...texts, JSON.stringify(structuredContent) ?? ""].join("\n").trim();
  if (text.length > MAX_CONTEXT) throw new Error(`The model's context takes up to ${MAX_CONTEXT} characters.`);
  return text;
}

/** MCP Apps: JSON-RPC over `postMessage`, through the official host library. */
export function speakMcpApps(host: Host): Dialect {
  const { owner, signal, setContext } = host;
  const takesContext = setContext && { updateModelContext: { text: {}, structuredContent: {} } };
  const bridge = new AppBridge(
    null,
    { name: "tabwire", version: chrome.runtime.getManifest().version },
    { openLinks: {}, serverTools: {}, serverResources: {}, message: { text: {} }, ...takesContext },
    { hostContext: contextOf(host) },
  );
  let isReady = false;

  bridge.oncalltool = ({ name, arguments: args, _meta }, extra) => {
    const progressToken = _meta?.progressToken;
    const onProgress = (progress: Progress): void => {
      if (progressToken !== undefined)
        host.post({ jsonrpc: "2.0", method: "notifications/progress", params: { ...progress, progressToken } });
    };
    return owner.callTool(name, args, { signal: extra.signal, onProgress });
  };
  bridge.onreadresource = ({ uri }, extra) => owner.readResource(uri, { signal: extra.signal });
  bridge.onlistresources = async () => ({ resources: await owner.resources() });
  bridge.onopenlink = async ({ url }, extra) => ({ isError: !(await host.ask({ kind: "link", url }, extra.signal)) });
  bridge.onmessage = async ({ content }, extra) => {
    const text = textOf({ content });
    return { isError: !(await host.ask({ kind: "message", text }, extra.signal)) };
  };
  if (setContext)
    bridge.onupdatemodelcontext = async (params) => {
      setContext(contextText(params));
      return {};
    };
  bridge.onsizechange = ({ height }) => height !== undefined && host.resize(height);

  const relist = offerPeer(host, bridge as Peer, () => ({ tools: bridge.getAppCapabilities()?.tools }));
  bridge.setNotificationHandler(ToolListChangedNotificationSchema, relist);
  bridge.oninitialized = () => {
    isReady = true;
    void bridge.sendToolInput({ arguments: host.input ?? {} });
    if (host.result) void bridge.sendToolResult(host.result);
    void relist();
  };

  const update = (): unknown => isReady && bridge.setHostContext(contextOf(host));
  onThemeChange(update, signal);
  addEventListener("resize", update, { signal });
  signal.addEventListener("abort", () => bridge.close());
  const transport = frameTransport(host.post);
  void bridge.connect(transport);
  return {
    hear: transport.receive,
    teardown: async () => isReady && bridge.teardownResource({}, { timeout: TEARDOWN_MS }).catch(() => {}),
  };
}
