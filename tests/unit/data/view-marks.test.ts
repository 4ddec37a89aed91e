import "fake-indexeddb/auto";
import { expect, test } from "vitest";
import { transact } from "../../../lib/data/views/database";
import { deleteView, drawVersion, handOverView, markView, recordAction } from "../../../lib/data/views/edits";
import { viewKeyOf } from "../../../lib/data/views/key";
import { entryRows, viewRows } from "../../../lib/data/views/rows";
import { viewsPart } from "../../../lib/screens/backup/parts/views";

// Chrome has this, and Node 22 doesn't.
Promise.try ??= async (work) => work();

const client = { id: "desktop:agent", name: "agent" };
const draw = (sceneId, isForm = false) =>
  drawVersion(
    { key: viewKeyOf(client.id, undefined, sceneId), sceneId, client, read: [] },
    { title: sceneId, elements: [], isForm },
  );
const stored = (key) =>
  transact(async (all) => ({ ...(await viewRows.get(all, key)), ...(await entryRows.get(all, key)) }));
const ask = (key, text) =>
  recordAction(key, { number: 1, elements: [], isForm: true }, { type: "request", text, done: true });

test("a request outlasts a form's end and a new version, and stays out of a chat's copy", async () => {
  const { key } = await draw("form", true);
  await recordAction(key, { number: 1, elements: [], isForm: true }, { type: "decline" });
  await ask(key, "Ask me later");
  await draw("form");
  await ask(key, "Tomorrow");
  const copy = await handOverView(key, viewKeyOf("chat", "a", "form"), { id: "chat", name: "Chat" });
  expect((await stored(key)).unread.map(({ type, text }) => text ?? type)).toEqual([
    "decline",
    "Ask me later",
    "Tomorrow",
  ]);
  expect((await stored(copy.key)).unread).toEqual([]);
});

test("a backup carries the star, the archive and a request, which the person has to send again", async () => {
  const { key } = await draw("kept");
  await markView(key, { isStarred: true, isArchived: true });
  await ask(key, "Add March");
  const saved = JSON.parse(JSON.stringify(await viewsPart.save({ note() {} })));
  await deleteView(key);
  const additions = [];
  await viewsPart.read(saved.filter(({ scene }) => scene.data.key === key))({ additions });
  await additions[0].write();
  expect(await stored(key)).toMatchObject({
    isStarred: true,
    isArchived: true,
    requestDraft: "Add March",
    unread: [],
    read: [],
  });
});

test("at its limit a client is refused, and no view makes room", async () => {
  const { key } = await draw("starred");
  await markView(key, { isStarred: true });
  const filling = (async () => {
    for (let count = 0; count < 500; count++) await draw(`v${count}`);
  })();
  await expect(filling).rejects.toThrow("limit of 500");
  expect((await stored(key)).isStarred).toBe(true);
});
