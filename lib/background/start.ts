import { ExtensionServerTransport } from "@mcp-b/transports";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { settings } from "../data/storage/settings";
import { followScripts } from "../data/user-scripts/sync";
import { isRisky } from "../shared/policy/decide";
import { PRINTING_PORT } from "../shared/protocol/acting";
import { APP_PORT } from "../shared/protocol/apps";
import { type ClientLabel, CONTROL_PORT } from "../shared/protocol/control";
import { FRAME_PORT } from "../shared/protocol/frame";
import { SERVERS_PORT } from "../shared/protocol/servers";
import { tracing } from "../shared/util/errors";
import { serveDesktopClients } from "./desktop";
import { listenForExpiry } from "./files/expiry";
import { manageBadge } from "./hub/badge";
import { Catalog } from "./hub/catalog";
import { externalClient, isOwnPage, ownClient } from "./hub/client";
import { Clients } from "./hub/clients";
import type { Hub } from "./hub/hub";
import { Screens } from "./hub/screens";
import { loadNames } from "./hub/stored-names";
import { LogWriter } from "./log/writer";
import { serveAnswers } from "./offscreen/answers";
import { acceptPrinting } from "./page-actions/debugger/printing";
import { thaw } from "./page-actions/debugger/thaw";
import { Gate } from "./policy/gate";
import { serveRecipes } from "./recipes";
import { rememberSites } from "./remembered/record";
import { serveRuns } from "./runs";
import { acceptApp } from "./sources/apps";
import { addBuiltInTools } from "./sources/built-in/list";
import { Frames } from "./sources/frames";
import { reachOpenTabs } from "./sources/frames/inject";
import { lookForForms } from "./sources/frames/relays";
import { Servers } from "./sources/servers";
import { watchForUpdate } from "./update";
import { announceUnseenViews } from "./views/badge";
import { offerSelectionMenu } from "./welcome/context-menu";
import { welcomeOnce } from "./welcome/first-run";

const REFRESH_MS = 2000;

/** Requests wait until the catalog has been rebuilt. */
export function startHub(): void {
  const catalog = new Catalog();
  const gate = new Gate();
  const names = loadNames();
  const servers = new Servers(catalog, names, gate.approvals);
  const badge = manageBadge(catalog);
  announceUnseenViews((notice) => badge.setNotice("views", notice));
  const frames = new Frames(catalog, names, badge.recount);
  const hub: Hub = {
    catalog,
    gate,
    log: new LogWriter(),
    async refresh() {
      await Promise.all([frames.refresh(), servers.ready(), lookForForms()]);
    },
    reach: (address, call) => servers.reach(address, call),
    rememberedSites: rememberSites(catalog),
    thaw,
    changedAt: frames.changedAt,
  };
  const screens = new Screens(hub);
  const clients = new Clients(hub, (connected) => screens.showConnected(connected));

  hub.starting = Promise.all([
    watchForUpdate((notice) => badge.setNotice("update", notice)).catch(tracing("looking for an update")),
    gate.load().catch(tracing("loading the permissions")),
    settings.load().catch(tracing("loading the settings")),
    serveRecipes(hub).catch(tracing("loading the recipes")),
    frames.restore().catch(tracing("restoring the open frames")),
    reachOpenTabs().catch(tracing("reaching the open tabs")),
  ]).then(() => {
    hub.starting = undefined;
  });
  // After the reads above have been sent, so that Chrome answers them while these are described.
  addBuiltInTools(hub);
  serveRuns(hub, (notice) => badge.setNotice("runs", notice));
  serveAnswers((notice) => badge.setNotice("chats", notice));
  const findHost = serveDesktopClients(clients);
  // Only while the worker is awake anyway: these calls would keep it from ever sleeping.
  setInterval(() => {
    if (clients.count) void frames.refresh();
    if (screens.count) findHost();
  }, REFRESH_MS);
  catalog.onChange((source, kind) => {
    if (kind !== "tool") return;
    gate.lapse(source.origin, (tool) => {
      const entry = catalog.listings.get(source)?.entries.get(`tool ${tool}`);
      return !!entry && isRisky(entry.definition);
    });
  });

  const serve = (client: ClientLabel | undefined, port: chrome.runtime.Port): void =>
    client ? clients.serve(client, new ExtensionServerTransport(port) as Transport) : port.disconnect();
  chrome.runtime.onConnect.addListener((port) => {
    if (port.name === FRAME_PORT) frames.accept(port);
    else if (port.name === PRINTING_PORT) acceptPrinting(port);
    else if (port.name === CONTROL_PORT && isOwnPage(port)) screens.accept(port);
    else if (port.name === SERVERS_PORT && isOwnPage(port)) servers.accept(port);
    else if (port.name.startsWith(APP_PORT) && isOwnPage(port)) acceptApp(port, catalog, names);
    else serve(ownClient(port), port);
  });
  chrome.runtime.onConnectExternal.addListener((port) => serve(externalClient(port), port));
}

/** Wires the whole worker. Every listener is registered before this returns, as Chrome requires. */
export function startBackground(): void {
  startHub();
  followScripts();
  listenForExpiry();
  chrome.runtime.onInstalled.addListener(welcomeOnce);
  offerSelectionMenu();
  // API keys and permissions are kept there, and content scripts share a process with web pages.
  void chrome.storage.local.setAccessLevel({ accessLevel: "TRUSTED_CONTEXTS" });
  void chrome.sidePanel.setPanelBehavior({ openPanelOnActionClick: true });
  void chrome.action.setBadgeBackgroundColor({ color: "#3b5bdb" });
  void chrome.action.setBadgeTextColor({ color: "#ffffff" });
}
