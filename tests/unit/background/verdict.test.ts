import { expect, test } from "vitest";
import { siteOfHost } from "../../../lib/background/page-actions/engine/requests";
import { judge } from "../../../lib/background/page-actions/engine/verdict";

const HERE = "https://shop.test/add";
const write = (status, more) => ({ url: "https://shop.test/api/rows", isWrite: true, isPage: false, status, ...more });
const form = (status, more) => write(status, { url: HERE, isPage: true, ...more });
const link = (status) => form(status, { isWrite: false });
const error = (id, more) => ({ text: "That code is taken.", kind: "error", isInForm: false, id, ...more });
const SAVED = { text: "Saved", kind: "success", id: 9 };
const did = (submission) => ({ submission: { invalid: [], ...submission } });

test.each([
  ["a save that works", { sent: [write(201)] }, "done"],
  ["a 422", { sent: [write(422)] }, "refused"],
  ["a 422 under a hasty “Saved”", { sent: [write(422)], after: [SAVED] }, "refused"],
  ["a 500", { sent: [write(500)] }, "unknown"],
  ["no answer", { sent: [write(undefined, { isLost: true })] }, "unknown"],
  ["a save that is sent on to a missing page", { sent: [form(404, { wasRedirected: true })] }, "unknown"],
  ["a link to a missing page", { sent: [link(404)] }, "refused"],
  ["a 401 that the page repeats with a new token", { sent: [write(401), write(200)] }, "done"],
  ["a failed log beside a save", { sent: [write(200), write(404, { url: "https://shop.test/track" })] }, "done"],
  ["a failed save of an event", { sent: [write(409, { url: "https://shop.test/events" })] }, "refused"],
  ["a new error", { sent: [write(200)], after: [error(1)] }, "refused"],
  ["an error that has stayed", { sent: [write(200)], before: [error(1)], after: [error(1)] }, "done"],
  ["a banner that is drawn again", { sent: [form(200)], before: [error(1)], after: [error(2)] }, "done"],
  [
    "a form's error that comes again",
    { sent: [form(200)], before: [error(1)], after: [error(2, { isInForm: true })] },
    "refused",
  ],
  [
    "the last refusal again",
    { sent: [form(200)], before: [error(1)], after: [error(2)], refusedBefore: [error().text] },
    "refused",
  ],
  [
    "an error on the page after a save",
    { sent: [form(200, { wasRedirected: true })], after: [error(1)], to: "https://shop.test/" },
    "done",
  ],
  [
    "an error in the answer to a form",
    { sent: [form(200)], after: [error(1)], to: "https://shop.test/create" },
    "refused",
  ],
  ["an error on the next page of a list", { sent: [link(200)], after: [error(1)], to: `${HERE}?page=2` }, "done"],
  ["an error after a click that sends nothing", { record: did(), after: [error(1)] }, "done"],
  [
    "live validation",
    { record: did({ isTyping: true }), sent: [write(422, { url: "https://shop.test/validate" })], after: [error(1)] },
    "done",
  ],
  ["the browser's validation", { record: did({ invalid: ["Email: Fill it in."] }) }, "refused"],
  [
    "a submit that a marked field holds back",
    { record: did({ hasSubmitted: true }), before: [error(1)], after: [error(1, { isInForm: true })] },
    "refused",
  ],
  [
    "the marks on a cleared form",
    { record: did({ wasCleared: true }), sent: [write(200)], after: [error(1, { isFieldMark: true })] },
    "done",
  ],
])("the verdict on %s", (_, evidence, status) => {
  const none = { sent: [], before: [], after: [], from: HERE, to: HERE, refusedBefore: [] };
  expect(judge({ ...none, ...evidence }).status).toBe(status);
});

test("a site takes in its subdomains, and no neighbour under a public suffix", () => {
  const hosts = ["api.shop.test", "www.shop.co.uk", "a.localhost", "127.0.0.1"];
  expect(hosts.map(siteOfHost)).toEqual(["shop.test", "shop.co.uk", "a.localhost", "127.0.0.1"]);
});
