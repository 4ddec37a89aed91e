import { CHAT_PORT } from "../../../shared/protocol/contract";
import { lazy } from "../../../shared/util/lazy";
import { connectHub } from "../../client/connection";

/** This page's connection for what a model does, under the permissions. It opens on first use. */
export const chatHub = lazy(() => connectHub({ portName: CHAT_PORT, clientName: "Tabwire chat" }));
