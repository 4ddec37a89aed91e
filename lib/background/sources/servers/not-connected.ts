import { HubError } from "../../../shared/calls/errors";

export const notConnected = (): HubError =>
  new HubError(
    "server_unreachable",
    "Tabwire is not connected to this server, so nothing ran. The person can see why in Tabwire's options, under Servers.",
  );
