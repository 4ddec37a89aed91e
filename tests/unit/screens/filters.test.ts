import { describe, expect, test, vi } from "vitest";
import { searchMenu } from "../../../lib/screens/chat/composer/menu";
import { createSearch } from "../../../lib/screens/chat/storage/search";
import { toolEntry } from "../../../lib/screens/client/entries";
import { groupEntries, searchGroups } from "../../../lib/screens/client/groups";
import { hasText } from "../../../lib/screens/inspect/exchanges";
import { filterEvents } from "../../../lib/screens/inspect/timeline";
import { searchTree } from "../../../lib/screens/inspect/tree";
import { matches } from "../../../lib/screens/log/wording";
import { createFilter } from "../../../lib/screens/table/rows";
import { searchViews } from "../../../lib/screens/views/live";

// Each chat says its own ID, unless that is a call.
vi.mock("../../../lib/screens/chat/storage/database", () => ({
  getChat: async (id) => ({
    messages: [id.state ? { kind: "command", calls: [id] } : { kind: "user", text: id, attachments: [] }],
  }),
}));

const client = { id: "chat", name: "Chat" };
const logged = (text) => ({ client, address: "order", arguments: text, decision: "granted" });
const inTimeline = (event, query) => filterEvents([event], { shown: "all", client: "", query }).length;

async function inCard(shown, query) {
  const call = { name: "order", label: "order", arguments: {}, state: "answered", result: { content: [] }, ...shown };
  return (await createSearch()([{ id: call, title: "Hello" }], query)).length;
}

/** Each search box's logic, as a count of what `query` finds in one item that holds `text`. */
const FILTERS = {
  tools(text, query) {
    const entry = toolEntry({ name: "order", description: text, inputSchema: { type: "object" } });
    return searchGroups(groupEntries([entry], { tabs: new Map() }), query).length;
  },
  table: (text, query) => createFilter([{ text }])([0], query).length,
  views: (text, query) =>
    searchViews([{ title: "Orders", sceneId: "orders", client, tags: [], words: text }], query).length,
  activity: (text, query) => Number(matches(logged(text), "ok", query)),
  "inspector's tree": (text, query) => searchTree([{ type: "site", label: text, children: [] }], query).length,
  "inspector's messages": (text, query) => Number(hasText(query)({ first: { text } })),
  "timeline's calls": (text, query) => inTimeline({ call: logged(text), outcome: "ok" }, query),
  "timeline's changes": (text, query) => inTimeline({ change: { what: "added", kind: "tool", name: text } }, query),
  "chat's menu": (text, query) => searchMenu([{ name: "order", detail: text }], query).length,
  "chats' titles": async (text, query) => (await createSearch()([{ id: "Hello", title: text }], query)).length,
  "cards' titles": (title, query) => inCard({ title }, query),
  "cards' summaries": (text, query) => inCard({ result: { content: [], _meta: { "tabwire/gist": text } } }, query),
  "cards' values": (value, query) => inCard({ arguments: { steps: [{ value }] } }, query),
  "cards' results": (text, query) => inCard({ result: { content: [{ type: "text", text }] } }, query),
  "chats' messages": async (text, query) => (await createSearch()([{ id: text, title: "Hello" }], query)).length,
};

describe.each(Object.entries(FILTERS))("the filter of the %s", (_name, count) => {
  test("ignores accents, case, width and the order of words", async () => {
    expect(await count("Le Café noir", "cafe")).toBe(1);
    expect(await count("Le cafe noir", "CAFÉ")).toBe(1);
    expect(await count("Le Café noir", " ｎｏｉｒ  café ")).toBe(1);
  });

  test("needs every word, and tells か from が", async () => {
    expect(await count("Le Café noir", "cafe blanc")).toBe(0);
    expect(await count("がき", "か")).toBe(0);
  });
});
