import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { type State, Tabwire } from "./tabwire";

const STATUS: Record<State["access"], string> = {
  unreachable: "Tabwire doesn't answer. Is it installed and switched on? Trying again…",
  pending: "Waiting for you to allow this extension in Tabwire.",
  denied: "Tabwire has denied this extension. You can unblock it in Tabwire's options, under Clients.",
  granted: "Connected.",
};

const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
const picker = byId<HTMLSelectElement>("tool");
const cancel = byId<HTMLButtonElement>("cancel");
const result = byId("result");

function labelOf(tool: Tool): string {
  const source = tool._meta?.["tabwire/source"] as { origin: string; name: string } | undefined;
  return source ? `${source.name} on ${source.origin}` : tool.name;
}

const tabwire = new Tabwire(({ access, tools }) => {
  const chosen = picker.value;
  byId("status").textContent = STATUS[access];
  picker.replaceChildren(...tools.map((tool) => new Option(labelOf(tool), tool.name)));
  // If the chosen tool has gone, none is chosen: another must not take its place.
  picker.value = chosen;
});

function setBusy(isBusy: boolean): void {
  byId<HTMLButtonElement>("call").disabled = isBusy;
  cancel.disabled = !isBusy;
}

// What comes back is a web page's words, so it is only ever shown as text.
byId("form").addEventListener("submit", async (event) => {
  event.preventDefault();
  const stop = new AbortController();
  cancel.onclick = () => stop.abort();
  result.textContent = "Calling…";
  setBusy(true);
  try {
    const args = JSON.parse(byId<HTMLTextAreaElement>("arguments").value);
    const { content, isError, _meta } = await tabwire.call(picker.value, args, stop.signal, ({ message }) => {
      result.textContent = message ?? "Working…";
    });
    const text = content.map((part) => (part.type === "text" ? part.text : `(${part.type})`)).join("\n");
    result.textContent = isError ? `Failed (${_meta?.["tabwire/error"] ?? "the tool's own error"}): ${text}` : text;
  } catch (error) {
    result.textContent = stop.signal.aborted ? "Cancelled." : `Failed: ${(error as Error).message}`;
  } finally {
    setBusy(false);
  }
});
