import { expect, test } from "vitest";
import { withoutRefusals } from "../../../lib/screens/recipes/from-chat/done";
import { withOpenings } from "../../../lib/screens/recipes/from-chat/tabs";

const URLS = { 1: "https://a.example/form", 2: "https://b.example/", 3: "https://a.example/list" };
const did = (tabId, tool, outcome = {}) => ({ tabId, url: URLS[tabId], step: { tool, arguments: {} }, outcome });
const brief = (all) => all.map(({ step }) => [step.tool, ...Object.values(step.arguments)].join(" "));

test.each([
  ["another site", [did(2, "read_page")], [`open_page ${URLS[2]}`, "read_page", `open_page ${URLS[1]} true`]],
  ["a second tab of its site", [did(3, "read_page")], [`open_page ${URLS[3]}`, "read_page", "close_page"]],
  [
    "a pop-up that closes itself",
    [did(1, "click", { newTab: { tabId: 2, url: URLS[2] } }), did(2, "click", { tabClosed: true })],
    ["click", "click"],
  ],
])("a form is returned to after %s", (_name, between, expected) => {
  const { steps, notices } = withOpenings([did(1, "fill"), ...between, did(1, "press_key")]);
  expect(brief(steps)).toEqual([`open_page ${URLS[1]}`, "fill", ...expected, "press_key"]);
  expect(notices).toEqual([]);
});

const refused = { status: "refused", message: "No." };
const dialog = { type: "confirm" };

test.each([
  ["the alert that said so", [did(1, "click", { ...refused, dialog }), did(1, "handle_dialog")], []],
  ["the click that asked first", [did(1, "click", { dialog }), did(1, "handle_dialog", refused)], []],
  [
    "nothing, where a missing page is then written",
    [did(1, "navigate_page", refused), did(1, "fill")],
    ["navigate_page", "fill"],
  ],
])("a refusal takes with it %s", (_name, all, expected) => {
  const { kept, notices } = withoutRefusals(all);
  expect(brief(kept)).toEqual(expected);
  expect(notices).toHaveLength(expected.length ? 0 : 1);
});
