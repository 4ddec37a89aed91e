import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { PassThrough } from "node:stream";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { connectCdp } from "../../../cli/browser/cdp";
import { ensureBrowser } from "../../../cli/browser/find";
import { toWebUrl } from "../../../cli/commands/open";
import { browserForTests } from "../../browser/support/global-setup";

test.each([
  ["example.com", "https://example.com/"],
  ["example.com:8443/a?b", "https://example.com:8443/a?b"],
  ["localhost:3000", "http://localhost:3000/"],
  ["shop.localhost/cart", "http://shop.localhost/cart"],
  ["localhost.example.com", "https://localhost.example.com/"],
  ["HTTP://Example.com", "http://example.com/"],
])("%s opens as %s", (typed, url) => expect(toWebUrl(typed)).toBe(url));

test.each(["", "two words", "./page.html", "/page.html", "file:///page.html", "about:blank"])(
  "'%s' is refused",
  (typed) => expect(() => toWebUrl(typed)).toThrow(`"${typed}" is not an http or https address`),
);

describe.skipIf(process.platform === "win32")("finding a browser", () => {
  // Newer than any real browser, so that those on this machine are passed over.
  const MINIMUM = 9000;

  function machineWith(platform) {
    const home = mkdtempSync(join(tmpdir(), "tabwire-test-"));
    onTestFinished(() => rmSync(home, { recursive: true }));
    const machine = { platform, home, env: { PATH: join(home, "bin"), LOCALAPPDATA: join(home, "Local") } };
    function put(file, version = MINIMUM) {
      const path = join(home, file);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, `#!/bin/sh\necho "Chromium ${version}.0.1.2"`, { mode: 0o755 });
      return path;
    }
    return { machine, put, find: (installers = []) => ensureBrowser(MINIMUM, machine, installers) };
  }

  test("CHROME_PATH comes before PATH, and PATH before Playwright's newest; old ones are skipped", () => {
    const { machine, put, find } = machineWith("linux");
    put("bin/google-chrome", MINIMUM - 1);
    put(".cache/ms-playwright/chromium-999/chrome-linux/chrome");
    expect(put(".cache/ms-playwright/chromium-1000/chrome-linux64/chrome")).toBe(find());
    expect(put("bin/chromium")).toBe(find());
    machine.env.CHROME_PATH = put("my browser");
    expect(find()).toBe(machine.env.CHROME_PATH);
  });

  test("the usual places of macOS and Windows", () => {
    const mac = machineWith("darwin");
    expect(mac.put("Applications/Google Chrome.app/Contents/MacOS/Google Chrome")).toBe(mac.find());
    const windows = machineWith("win32");
    windows.put(`Local/Google/Chrome/Application/${MINIMUM}.0.1.2/chrome.dll`);
    expect(windows.put("Local/Google/Chrome/Application/chrome.exe", 0)).toBe(windows.find());
  });

  test.each([
    ["linux", "bin/google-chrome", "bin/chromium"],
    [
      "darwin",
      "Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      "Library/Caches/ms-playwright/chromium-1/mac/Google Chrome for Testing.app/Contents/MacOS/Google Chrome for Testing",
    ],
    ["win32", "Local/Google/Chrome/Application/chrome.exe", "Local/ms-playwright/chromium-1/chrome-win64/chrome.exe"],
  ])("on %s, the tests pass over branded Chrome, which open prefers", (platform, ...files) => {
    const { machine, put, find } = machineWith(platform);
    const [branded, plain] = files.map((file) => put(file));
    for (const file of files) put(join(dirname(file), `${MINIMUM}.0.1.2.manifest`));
    expect([find(), browserForTests(MINIMUM, machine, [])]).toEqual([branded, plain]);
    machine.env.CHROME_PATH = branded;
    expect(() => browserForTests(MINIMUM, machine, [])).toThrow("Unset CHROME_PATH");
  });

  test("a wrong CHROME_PATH is an error, even beside a good browser", () => {
    const { machine, put, find } = machineWith("linux");
    put("bin/chromium");
    const wrong = {
      "does not exist": join(machine.home, "missing"),
      "does not run": machine.home,
      "is version 120": put("old", 120),
    };
    for (const [reason, path] of Object.entries(wrong)) {
      machine.env.CHROME_PATH = path;
      expect(() => find()).toThrow(`CHROME_PATH is "${path}", which ${reason}`);
    }
  });

  test("installers are tried in turn, and if all fail it says what to install", () => {
    const { put, find } = machineWith("darwin");
    const quiet = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    onTestFinished(() => quiet.mockRestore());
    put("bin/chrome", 120);
    const failing = { name: "one", install: () => false };
    expect(() => find([failing])).toThrow(/9000 or newer.*chrome is version 120.*Installing one failed.*brew install/s);
    const spare = { name: "three", install: vi.fn() };
    expect(find([failing, { name: "two", install: () => !!put("bin/chromium") }, spare])).toMatch(/bin\/chromium$/);
    expect(spare.install).not.toHaveBeenCalled();
  });
});

test("DevTools messages survive any split, and a closed pipe fails what waits", async () => {
  const fromBrowser = new PassThrough();
  const cdp = connectCdp(new PassThrough(), fromBrowser);
  const answers = Promise.allSettled([cdp.send("a"), cdp.send("b"), cdp.send("c")]);
  const wire = '{"id":2,"error":{"message":"No"}}\0{"id":1,"result":"日本語"}\0';
  for (const byte of Buffer.from(wire)) fromBrowser.write(Buffer.of(byte));
  fromBrowser.end();
  expect((await answers).map(({ value, reason }) => value ?? reason.message)).toEqual([
    "日本語",
    "No",
    "The browser closed.",
  ]);
  await expect(cdp.send("d")).rejects.toThrow("The browser closed.");
});
