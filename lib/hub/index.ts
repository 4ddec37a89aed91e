import { ExtensionServerTransport } from "@mcp-b/transports";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { PERSON_PORT } from "../protocol/contract";
import { FRAME_PORT } from "../protocol/frame";
import { DEFAULT_CALL_SECONDS } from "../protocol/limits";
import { Frames } from "../sources/frames";
import { reachOpenTabs } from "../sources/frames/inject";
import { showToolCounts } from "./badge";
import { Catalog } from "./catalog";
import { PERSON } from "./client";
import { Connection } from "./connection";
import type { Hub } from "./hub";
import { loadNames } from "./stored-names";

const REFRESH_MS = 2000;

/** Registers its listeners at once, as a worker must. Requests wait until the catalog has been rebuilt. */
export function startHub(): void {
  const catalog = new Catalog();
  const frames = new Frames(catalog, loadNames(), showToolCounts(catalog));
  const connections = new Set<Connection>();
  const hub: Hub = { catalog, refresh: () => frames.refresh(), callSeconds: () => DEFAULT_CALL_SECONDS };
  hub.starting = Promise.allSettled([frames.restore(), reachOpenTabs()]).then(() => {
    hub.starting = undefined;
  });
  setInterval(() => connections.size && frames.refresh(), REFRESH_MS);

  chrome.runtime.onConnect.addListener((port) => {
    if (port.name === FRAME_PORT) return frames.accept(port);
    if (port.name !== PERSON_PORT || port.sender?.origin !== location.origin) return port.disconnect();
    const transport = new ExtensionServerTransport(port) as Transport;
    const connection: Connection = new Connection(hub, PERSON, transport, () => connections.delete(connection));
    connections.add(connection);
  });
}
