import { expect, onTestFinished, test } from "vitest";
import { serveDemo } from "../../../demo/serve";
import { connect, extensionUrl, launch, registers, removeFolder, serveSites, temporaryFolder, tool } from "../support";
import { accessibilityFaults } from "../support/axe";
import { dumpProfile } from "../support/profile";

const welcomeIn = ({ context }) => context.pages().find((page) => page.url() === extensionUrl("welcome.html"));

test("the first run, and no later one, opens a page that is two clicks from a tool call", async () => {
  const profile = temporaryFolder();
  let browser = await launch({ profile, welcome: true });
  onTestFinished(() => browser.close().then(() => removeFolder(profile)));
  await expect.poll(() => welcomeIn(browser)).toBeDefined();
  const page = welcomeIn(browser);
  await page.getByRole("button", { name: "Try this page's tool" }).click();
  await page.getByRole("button", { name: "Run" }).click();
  await page.getByText("That was a tool call").waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  await browser.stopWorker();
  const hub = await connect(browser);
  expect((await hub.call("website_tool_welcome_write_sign", { text: "<b>茶</b>" })).isError).toBeUndefined();
  await expect.poll(() => page.getByLabel("Sign", { exact: true }).textContent()).toBe("<b>茶</b>");

  await page.getByRole("button", { name: "Open the side panel" }).click();
  await expect
    .poll(() => page.evaluate("chrome.runtime.getContexts({ contextTypes: ['SIDE_PANEL'] })"))
    .toHaveLength(1);

  const demo = await serveDemo({ port: 0 });
  onTestFinished(() => demo.close());
  await browser.open(demo.origins.office);
  const toOffice = page.getByRole("button", { name: "Open the demo's back office" });
  await page.bringToFront();
  await toOffice.click();
  await expect
    .poll(() => page.evaluate("chrome.tabs.query({ active: true })"))
    .toMatchObject([{ url: `${demo.origins.office}/` }]);
  await demo.close();
  await page.bringToFront();
  await toOffice.click();
  await page.getByText("The demo isn't running").waitFor();
  await page.close();

  await browser.close();
  browser = await launch({ profile, welcome: true });
  await (await connect(browser)).tools();
  expect(welcomeIn(browser)).toBeUndefined();
});

test("a new install remembers no site until you agree, and an update keeps remembering though nothing says so", async () => {
  const [profile, sites] = [temporaryFolder(), await serveSites()];
  let browser = await launch({ profile, welcome: true });
  onTestFinished(() =>
    browser
      .close()
      .then(sites.close)
      .then(() => removeFolder(profile)),
  );
  let hub = await connect(browser);
  async function visit() {
    const site = sites.site();
    const page = await browser.open(site.put("/", registers(tool("track_parcel"))));
    await hub.tool(site.origin, "track_parcel");
    await page.close();
    await expect.poll(() => hub.names(site.origin)).toEqual([]);
    return site.origin;
  }
  const found = async () =>
    (await hub.call("find_tools", { query: "parcel" })).structuredContent.closed.map(({ site }) => site);
  const stored = async () => JSON.stringify(await dumpProfile(hub.page));
  async function restart() {
    await browser.close();
    browser = await launch({ profile });
    hub = await connect(browser);
  }

  await restart();
  const unasked = await visit();
  expect(await found()).toEqual([]);
  const box = (await browser.open(extensionUrl("welcome.html"))).getByLabel("Remember sites");
  expect(await box.isChecked()).toBe(false);
  await box.click();
  await expect.poll(() => box.isChecked()).toBe(true);
  // The next visit is what wakes the worker, before it has read the settings.
  await browser.stopWorker();
  const agreed = await visit();
  await expect.poll(stored).toContain(agreed);
  expect(await stored()).not.toContain(unasked);

  // What an earlier release leaves if no setting was ever changed.
  await hub.page.evaluate("chrome.storage.local.remove('settings')");
  await restart();
  await expect.poll(found).toEqual([agreed]);
  const later = await visit();
  expect((await found()).sort()).toEqual([agreed, later].sort());
});
