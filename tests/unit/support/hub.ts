import { ExtensionClientTransport, ExtensionServerTransport } from "@mcp-b/transports";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { onTestFinished, vi } from "vitest";
import { Catalog } from "../../../lib/background/hub/catalog";
import { ownClient } from "../../../lib/background/hub/client";
import { Clients } from "../../../lib/background/hub/clients";
import { LogWriter } from "../../../lib/background/log/writer";
import { Gate } from "../../../lib/background/policy/gate";
import { BATCHES, logDatabase } from "../../../lib/data/log/entries";

/** What the activity log holds now, oldest first. */
export async function loggedEntries() {
  const entries = (await logDatabase.read((db) => db.getAll(BATCHES))).flatMap(({ data }) => data);
  return [...new Map(entries.map((entry) => [entry.id, entry])).values()];
}

/**
 * The real hub on empty storage, for one test, with no frames or built-in tools. It needs `installChrome()`.
 * It serves Tabwire's own ports, and takes any other port's name as a client's ID.
 */
export async function startTestHub() {
  await Promise.all([chrome.storage.local.clear(), chrome.storage.session.clear()]);
  const catalog = new Catalog();
  const gate = new Gate();
  const log = new LogWriter();
  const nothing = async () => [];
  const hub = { catalog, gate, log, reach: nothing, refresh: nothing, rememberedSites: nothing, changedAt: () => 0 };
  const clients = new Clients(hub, () => {});
  const accept = (port) =>
    clients.serve(ownClient(port) ?? { id: port.name, name: "" }, new ExtensionServerTransport(port));
  chrome.runtime.onConnect.addListener(accept);
  onTestFinished(() => chrome.runtime.onConnect.removeListener(accept));
  await gate.load();

  /** Lists a site's tools as `<site>_<name>`. Each has a definition's fields and `execute(args, context)`. */
  function addSite(site, tools) {
    const origin = `https://${site}.test`;
    const ran = [];
    const source = {
      origin,
      place: { tabId: 1, frameId: 0, url: `${origin}/` },
      nameFor: (name) => `${site}_${name}`,
      request({ params }, context) {
        ran.push(params.name);
        const { execute = () => `${params.name} ran` } = tools[params.name];
        return new Promise((resolve, reject) => {
          context.markSent();
          context.signal.addEventListener("abort", () => reject(context.signal.reason));
          Promise.resolve(execute(params.arguments, context)).then(
            (value) => resolve({ value }),
            (error) => resolve({ error: error.message }),
          );
        });
      },
    };
    const items = Object.entries(tools).map(([name, { execute: _execute, ...fields }]) => ({
      kind: "tool",
      name,
      definition: { name, description: `The ${name} tool`, ...fields },
    }));
    catalog.update(source, items);
    return { origin, source, ran };
  }

  /** The SDK's client on the port of that name. */
  async function connect(portName) {
    const client = new Client({ name: "Test client", version: "1" });
    await client.connect(new ExtensionClientTransport({ portName }));
    onTestFinished(() => client.close());
    async function call(name, args = {}, { _meta, ...options } = {}) {
      const result = await client.callTool({ name, arguments: args, _meta }, undefined, options);
      const { "tabwire/error": code, "tabwire/outcome": outcome } = result._meta ?? {};
      return { ...result, text: result.content[0]?.text, code, outcome };
    }
    const names = async () => (await client.listTools()).tools.map(({ name }) => name);
    return { client, call, names };
  }

  const nextApproval = () => vi.waitUntil(() => gate.approvals.all[0], { interval: 1, timeout: 10_000 });

  /** Waits for an approval, answers it, and returns it. */
  async function answer(choice, more = {}) {
    const approval = await nextApproval();
    gate.approvals.answer(approval.id, { choice, ...more });
    return approval;
  }

  return { catalog, gate, log, addSite, connect, nextApproval, answer };
}
