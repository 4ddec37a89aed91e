import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scrubMember, scrubOf } from "../../../lib/screens/backup/scrub";
import { shorten } from "../../../lib/shared/util/format";

const KEY = "sk-ant-api03-Zq7Lm2_Xv9Rt4+Bn6Kd1/Wp8Hs3Jy5Fc0Ga7Ue=";
const scrub = scrubOf([KEY, "ollama", `${"A".repeat(30)}x7Kq`, "sk-no-key-required"]);

test.each([
  [`Use ${KEY}.`, "Use REMOVED."],
  [`Use ${KEY.slice(0, 46)}…`, "Use REMOVED…"],
  [`Use ${KEY.slice(0, 9)}…`, "Use REMOVED…"],
  [`${KEY.slice(0, 26)}\n${KEY.slice(26)}`, "REMOVED\nREMOVED"],
  [`?key=${encodeURIComponent(KEY)}&a=1`, "?key=REMOVED&a=1"],
  ["use_sk_ant_api03_zq7lm2_xv9", "use_removed"],
  [JSON.stringify(`\n${KEY.slice(5, 30)}`), '"\\nREMOVED"'],
  [JSON.stringify(`\t${KEY.slice(6, 30)}`), '"\\tREMOVED"'],
])("%j is saved as %j", (text, saved) => expect(scrub(text)).toBe(saved));

test.each([
  "Keys begin with sk-ant-api03- there.",
  "Run ollama",
  "There is no key required",
  "A".repeat(99),
  "İstanbul…",
])("%j is no secret", (text) => expect(scrub(text)).toBe(text));

test("a key is removed from a member's name, and from a file in base64, which still opens", () => {
  expect(scrubMember({ [KEY]: 1 }, scrub)).toEqual({ REMOVED: 1 });
  for (const before of ["K=", "KE=", "KEY="]) {
    const opened = atob(scrub(btoa(`# Settings\n${before}${KEY}\nPORT=80`)));
    expect(opened).toMatch(/^# Settings\n.*PORT=80$/s);
    expect(opened).not.toMatch(/Zq7L|Bn6K|Fc0G/);
  }
});

test("wherever a text is shortened, under 8 characters of a key are left, and the words before it stay", () => {
  const key = fc
    .tuple(fc.nat(), fc.integer({ min: 12, max: 86 }))
    .map(([number, length]) => createHash("sha512").update(String(number)).digest("base64url").slice(0, length));
  const holds = (secret, before, length) => {
    const saved = scrubOf([secret])(shorten(`${before} ${secret} and so on`, before.length + 1 + length));
    expect(saved.startsWith(before)).toBe(true);
    for (let at = 0; at + 8 <= secret.length; at++) expect(saved).not.toContain(secret.slice(at, at + 8));
  };
  fc.assert(fc.property(key, fc.string(), fc.nat(100), holds), { seed: 1, numRuns: 300 });
});
