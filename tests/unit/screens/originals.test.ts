import { expect, test, vi } from "vitest";
import { addFile, listFiles, readBlob } from "../../../lib/data/files/database";
import { keepAttachments, withOriginal } from "../../../lib/screens/chat/composer/originals";
import { deleteChat } from "../../../lib/screens/chat/storage/database";
import { installChrome } from "../support/chrome";

installChrome();
// Chrome has this, and Node 22 doesn't.
Uint8Array.prototype.toBase64 ??= function () {
  return Buffer.from(this).toString("base64");
};

const chatWith = (id, ...attachments) => ({ id, messages: [{ kind: "user", attachments }] });
const attach = (name, written, text) =>
  withOriginal({ kind: "text", name, text }, new File([written], name, { type: "text/csv" }));
const contentsOf = async (owner) =>
  Promise.all((await listFiles(owner)).map(async ({ id, name }) => [name, await (await readBlob(id)).text()]));

test("an attachment becomes a file once, with its original bytes, and goes with its chat", async () => {
  const chat = chatWith("a", await attach("a.csv", "1\r\n2", "1\n2"));
  await keepAttachments(chat);
  await keepAttachments(chat);
  await keepAttachments(chatWith("b", await attach("b.csv", "3", "3")));
  expect(await contentsOf({ chat: "a" })).toEqual([["a.csv", "1\r\n2"]]);
  await deleteChat("a");
  expect(await contentsOf()).toEqual([["b.csv", "3"]]);
});

test("a chat that has only its messages gets the attachments that they hold unchanged", async () => {
  const chat = chatWith("c", await attach("same.csv", "1\n2", "1\n2"), await attach("other.csv", "3\r\n4", "3\n4"));
  await keepAttachments(structuredClone(chat));
  expect(await contentsOf({ chat: "c" })).toEqual([["same.csv", "1\n2"]]);
});

test("a client's file lasts a day, a chat's longer, and none is over 50 MB", async () => {
  const file = { name: "a", mimeType: "", origins: [], blob: new Blob(["a"]) };
  const owners = [{ client: "desktop:a", name: "a" }, { chat: "d" }];
  for (const owner of owners) await addFile(owner, file);
  const tooLarge = new Blob([new Uint8Array(50 * 1024 * 1024 + 1)]);
  await expect(addFile(owners[1], { ...file, blob: tooLarge })).rejects.toThrow("50 MB");
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 25 * 60 * 60 * 1000);
  expect(await Promise.all(owners.map(contentsOf))).toEqual([[], [["a", "a"]]]);
});
