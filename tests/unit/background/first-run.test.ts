import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { installChrome } from "../support/chrome";

const storageOf = (release) => {
  const profile = JSON.parse(readFileSync(`tests/fixtures/stored/${release}-profile.json`, "utf8"));
  return profile.storage;
};
const without = (key, { [key]: _left, ...rest }) => rest;
const WELCOMED = { welcomed: { version: 1, data: true } };
const OFF = { settings: { version: 1, data: { rememberSites: false } } };

installChrome();

/** Starts a fresh worker on `storage` for each of Chrome's `reasons`. Gives what is stored after the last. */
async function afterStarts(storage, reasons) {
  await chrome.storage.local.remove(Object.keys(await chrome.storage.local.get(null)));
  await chrome.storage.local.set(storage);
  Object.assign(chrome, { tabs: { create: async () => ({}) } });
  for (const reason of reasons) {
    vi.resetModules();
    await (await import("../../../lib/background/welcome/first-run")).welcomeOnce({ reason });
  }
  return chrome.storage.local.get(null);
}

test.each([
  ["a new install", {}, ["install"], false],
  ["a new install that is updated", {}, ["install", "update", "chrome_update"], false],
  ["a new install that a flag loads at each start", {}, ["install", "install"], false],
  ["an update with nothing stored", {}, ["update"], true],
  ["an earlier install that a flag loads", WELCOMED, ["install"], true],
  ["an update where it was switched off", { ...WELCOMED, ...OFF }, ["update"], false],
])("whether %s remembers sites", async (_name, storage, reasons, isOn) => {
  expect((await afterStarts(storage, reasons)).settings.data.rememberSites).toBe(isOn);
});

test.each(["0.1.0", "0.2.0"])("an update from %s keeps its sites, with or without stored settings", async (release) => {
  const storage = storageOf(release);
  expect(await afterStarts(storage, ["update"])).toEqual(storage);
  expect(await afterStarts(without("settings", storage), ["update"])).toMatchObject({
    settings: { data: { rememberSites: true } },
    remembered: storage.remembered,
  });
});
