import { expect, onTestFinished, test } from "vitest";
import { serveDemo } from "../../../demo/serve";
import { connect, extensionUrl, launch, removeFolder, temporaryFolder } from "../support";
import { accessibilityFaults } from "../support/axe";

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
