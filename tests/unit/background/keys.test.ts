import { expect, test } from "vitest";
import { parseChord, pressOf } from "../../../lib/background/page-actions/debugger/keys";

const eventsOf = (key) =>
  pressOf(parseChord(key)).map(([, { type, key, modifiers, text }]) => [type, key, modifiers, text]);

test("a chord presses its modifiers first, releases them last, and types nothing", () => {
  expect(eventsOf("ctrl+shift+k")).toEqual([
    ["keyDown", "Control", 2, undefined],
    ["keyDown", "Shift", 10, undefined],
    ["keyDown", "K", 10, undefined],
    ["keyUp", "K", 10, undefined],
    ["keyUp", "Shift", 2, undefined],
    ["keyUp", "Control", 0, undefined],
  ]);
});

test.each([
  ["Enter", "\r"],
  ["space", " "],
  ["+", "+"],
  ["é", "é"],
  ["Shift+a", "A"],
])("%s types %j", (key, text) => {
  expect(eventsOf(key).flatMap((event) => event[3] ?? [])).toEqual([text]);
});

test.each([
  "Control+v",
  "cmd+C",
  "Control+Shift+V",
  "Meta+x",
  "Shift+Insert",
  "Control+Insert",
  "Shift+Delete",
  "Paste",
])("%s is refused, as it uses the clipboard", (key) => expect(() => parseChord(key)).toThrow("clipboard"));

test.each(["Enterr", "Hyper+a", "constructor", "ab"])("%s is no key", (key) => {
  expect(() => parseChord(key)).toThrow(/is no (key|modifier)/);
});
