import { diagnose } from "./diagnose";
import type { Connection } from "./providers";
import { PROVIDERS } from "./providers";
import type { StepEvent } from "./reply";
import { streamStep } from "./step";

/** Rejects with a `ModelFailure`. */
export async function listModels(connection: Connection, signal?: AbortSignal): Promise<string[]> {
  try {
    const { wire } = await PROVIDERS[connection.provider].load();
    return [...new Set(await wire.listModels(connection, signal))];
  } catch (error) {
    throw diagnose(error, connection);
  }
}

const PING = { name: "ping", description: "Confirms that tools work.", inputSchema: { type: "object" } };

/** One small, real request. Tells whether the model called the tool that it was asked to. */
export async function callsTools(
  connection: Connection,
  signal: AbortSignal,
  onEvent: (event: StepEvent) => void,
): Promise<boolean> {
  const { toolCalls } = await streamStep({
    connection,
    messages: [{ role: "user", content: "Call the ping tool." }],
    tools: [PING],
    maxWaits: 0,
    signal,
    onEvent,
  });
  return toolCalls.some(({ error }) => !error);
}
