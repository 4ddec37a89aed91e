import { expect, test, vi } from "vitest";
import { withOriginal, withUploads } from "../../../lib/screens/chat/calls/uploads";

// Chrome has this, and Node 22 doesn't.
Uint8Array.prototype.toBase64 ??= function () {
  return Buffer.from(this).toString("base64");
};

const chatWith = (...attachments) => ({ messages: [{ kind: "user", attachments }] });
const attach = (name, written, text) =>
  withOriginal({ kind: "text", name, text }, new File([written], name, { type: "text/csv" }));

test("an upload that names an attached file gets its original bytes, in a run of steps too", async () => {
  const chat = chatWith(await attach("a.csv", "1\r\n2", "1\n2"));
  const asked = { ref: "e1", name: "a.csv" };
  const filled = { ...asked, mimeType: "text/csv", base64: btoa("1\r\n2") };
  expect(await withUploads(chat, "upload_file", asked)).toEqual(filled);
  expect(await withUploads(chat, "run_steps", { steps: [{ tool: "upload_file", arguments: asked }] })).toEqual({
    steps: [{ tool: "upload_file", arguments: filled }],
  });
  expect(asked).toEqual({ ref: "e1", name: "a.csv" });
  await expect(withUploads(chat, "upload_file", { name: "b.csv" })).rejects.toThrow('Attached files: "a.csv"');
});

test("a reopened chat uploads a file only if what it stored is the original", async () => {
  const chat = chatWith(await attach("same.csv", "1\n2", "1\n2"), await attach("other.csv", "3\r\n4", "3\n4"));
  vi.resetModules();
  const reopened = await import("../../../lib/screens/chat/calls/uploads");
  expect((await reopened.withUploads(chat, "upload_file", { name: "same.csv" })).base64).toBe(btoa("1\n2"));
  await expect(reopened.withUploads(chat, "upload_file", { name: "other.csv" })).rejects.toThrow("attach it again");
});
