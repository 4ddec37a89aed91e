import { expect, onTestFinished, test, vi } from "vitest";
import { fileAttachment } from "../../../lib/screens/chat/composer/attachments";
import { encodingQuestions } from "../../../lib/screens/chat/composer/encodings";

const fileOf = (name, ...parts) => new File(parts, name);
const asked = () => vi.waitUntil(() => encodingQuestions.get().open[0], { interval: 2, timeout: 10_000 });

test.each([
  ["Windows-1252", "Café crème,5 € pour le déjeuner", "436166e9206372e86d652c35208020706f7572206c652064e96a65756e6572"],
  [
    "Shift-JIS",
    "山田太郎,東京のお店で注文しました",
    "8e52936391be98592c938c8b9e82cc82a8935882c5928d95b682b582dc82b582bd",
  ],
  [
    "GBK",
    "张伟,我们在北京的一个商店有这个产品",
    "d5c5ceb02cced2c3c7d4dab1b1bea9b5c4d2bbb8f6c9ccb5ead3d0d5e2b8f6b2fac6b7",
  ],
  [
    "Windows-1251",
    "Иван Петров,заказ доставлен в Москву",
    "c8e2e0ed20cfe5f2f0eee22ce7e0eae0e720e4eef1f2e0e2ebe5ed20e220cceef1eae2f3",
  ],
  [
    "Windows-949",
    "김민수,서울에서 주문한 상품이 있습니다",
    "b1e8b9cebcf62cbcadbfefbfa1bcad20c1d6b9aec7d120bbf3c7b0c0cc20c0d6bdc0b4cfb4d9",
  ],
])("a CSV in %s is asked about, with that first", async (label, row, hex) => {
  const attaching = fileAttachment(fileOf("a.csv", "name,note\r\n", Buffer.from(hex, "hex"), "\r\n"));
  const { decodings, answer } = await asked();
  answer(decodings[0]);
  expect(decodings[0]).toMatchObject({ label: expect.stringContaining(label), sample: row });
  expect((await attaching).text).toBe(`name,note\n${row}\n`);
  expect(encodingQuestions.get().open).toEqual([]);
});

test("for a file too short to tell, your language's encoding is first", async () => {
  vi.stubGlobal("navigator", { languages: ["en-US", "ko"] });
  onTestFinished(() => vi.unstubAllGlobals());
  const attaching = fileAttachment(fileOf("a.csv", "name,city\n", Buffer.from("b1e8b9cebcf62cbcadbfef", "hex")));
  const { decodings, answer } = await asked();
  answer(decodings[0]);
  expect((await attaching).text).toBe("name,city\n김민수,서울");
});

test("a file whose encoding isn't chosen is left out", async () => {
  const attaching = fileAttachment(fileOf("a.csv", Buffer.from("Café", "latin1")));
  (await asked()).answer();
  await expect(attaching).rejects.toThrow("a.csv was left out");
});

test.each([
  ["a.xls", "d0cf11e0a1b11ae1", "Save it as XLSX or CSV"],
  ["renamed.csv", "d0cf11e0a1b11ae1", "older format"],
  ["a.zip", "504b03041400", "is not UTF-8 or UTF-16 text"],
  ["stray.csv", `${"c3a9".repeat(6)}0ae9`, "see line 2"],
  ["marked.csv", "efbbbf61e962", "see line 1"],
])("%s is refused with its cure", (name, hex, cure) =>
  expect(fileAttachment(fileOf(name, Buffer.from(hex, "hex")))).rejects.toThrow(cure),
);
