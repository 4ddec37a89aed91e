import { expect, test } from "vitest";
import { installChrome } from "../support/chrome";

installChrome();
const { startTestHub } = await import("../support/hub");
const { saveNote } = await import("../../../lib/background/sources/built-in/save-note");
const { BuiltInSource } = await import("../../../lib/background/tools/source");
const { MAX_NOTE_LENGTH, savedNotes } = await import("../../../lib/data/notes/stored");
const { editPermissions, setBlocked, setClient } = await import("../../../lib/data/policy/edits");
const { fieldsOf } = await import("../../../lib/screens/approvals/fields");
const { savedNotesMessage } = await import("../../../lib/screens/chat/request/saved-notes");

const [A, B, C] = ["https://a.test", "https://b.test", "https://c.test"];
const AGENT = "desktop:agent";

async function setUp() {
  const hub = await startTestHub();
  new BuiltInSource(hub).offer([saveNote]);
  await editPermissions(setClient(AGENT, { name: "Agent", access: "granted", sites: "all", trusted: true }));
  return { ...hub, agent: await hub.connect(AGENT), chat: await hub.connect("mcp-chat") };
}

const stored = async () => (await chrome.storage.local.get("notes")).notes?.data ?? [];

test("even a trusted client is asked for each note, with all of its text in sight", async () => {
  const { agent, answer } = await setUp();
  const text = "x".repeat(MAX_NOTE_LENGTH);
  const save = (choice) => Promise.all([answer(choice), agent.call("save_note", { text, origin: `${A}/cart` })]);
  const [approval, denied] = await save("deny");
  expect([approval.choices, denied.code, await stored()]).toEqual([["once"], "denied", []]);
  expect(fieldsOf(approval.arguments).fields[0]).toMatchObject({ text, cut: 0 });
  await save("once");
  await save("once");
  expect(await stored()).toEqual([{ id: expect.any(String), text, origin: A }]);

  await editPermissions(setBlocked(B, true));
  expect((await agent.call("save_note", { text, origin: B })).code).toBe("not_permitted");
  for (const bad of [{ text: " " }, { text: `${text}x` }, { text, origin: "a.test" }, { text, origin: "file:///" }])
    expect((await agent.call("save_note", bad)).code).toBe("invalid_arguments");
});

test("a note goes with its site and never with a hidden one, and one without a site goes to the chat", async () => {
  const { agent, chat, addSite } = await setUp();
  addSite("a", { look: {} });
  const notes = Object.entries({ Everywhere: "", Alpha: A, Beta: B, Gamma: C });
  await savedNotes.change(() => notes.map(([text, origin]) => ({ id: origin, text, origin })));
  await editPermissions(setBlocked(C, true));
  const named = (value) => JSON.stringify(value).match(/Everywhere|Alpha|Beta|Gamma/g);
  expect(named(await agent.client.listTools())).toEqual(["Alpha"]);

  const { tools } = await chat.client.listTools();
  expect(named(tools)).toEqual(["Everywhere", "Alpha", "Beta"]);
  const sent = (state, offered = []) =>
    named(savedNotesMessage({ read: [], messages: [], ...state }, offered, tools, { tokens: 50_000 }));
  expect(sent({})).toEqual(["Everywhere"]);
  expect(sent({}, tools)).toEqual(["Everywhere", "Alpha"]);
  expect(sent({ read: [B, C] })).toEqual(["Everywhere", "Beta"]);
  expect(sent({ messages: [{ kind: "user", tab: { origin: B } }] })).toEqual(["Everywhere", "Beta"]);
});
