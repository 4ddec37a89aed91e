import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { EXTENSION_ID } from "../../../lib/shared/protocol/identity";
import {
  BUILD,
  connect,
  extensionUrl,
  launch,
  registers,
  removeFolder,
  serveSites,
  temporaryFolder,
  tool,
} from "../support";
import { answer } from "../support/approvals";
import { desktopAgent, tabwire } from "../support/desktop";
import { findBook } from "../support/recipes";

const root = temporaryFolder();
afterAll(() => removeFolder(root));

/** As in a person's shell: with the machine's own Node, and nothing that this checkout's npm has set. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache|userconfig)$)|NODE_ENV$|VITEST|MODE$|DEV$|PROD$|TEST$)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  TABWIRE_HOME: join(root, "home"),
};
const run = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 64e6 })).stdout;

test("the packed file is small", async () => {
  await run(".", "npm", "pack", "--ignore-scripts", "--pack-destination", root);
  const packed = join(
    root,
    readdirSync(root).find((file) => file.endsWith(".tgz")),
  );
  expect(statSync(packed).size).toBeLessThan(5e6);
});

test("an install from a git URL builds itself and runs the demo", { timeout: 480_000 }, async () => {
  const repository = join(root, "repository");
  const files = (await run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
  const git = (...args) => run(repository, "git", "-c", "user.name=Test", "-c", "user.email=test@example.com", ...args);
  await git("init");
  await git("add", "--all");
  await git("commit", "--message", "Tabwire");

  // npm packs the clone and installs that file, so this covers the published package too.
  const project = join(root, "project");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), "{}");
  await run(
    project,
    "npm",
    "install",
    "--prefer-offline",
    "--no-audit",
    "--no-fund",
    `git+${pathToFileURL(repository)}`,
  );
  const command = join(project, "node_modules/.bin/tabwire");
  expect(await run(project, command, "open", "--demo", "--check")).toMatch(/search_products/);

  // The unit tests run on a newer Node than the command may get.
  mkdirSync(join(project, "recipes"));
  writeFileSync(join(project, "recipes/a.json"), JSON.stringify(findBook("https://library.example/")));
  expect(await run(project, command, "package", "build", ".")).toContain("1 recipe");
});

test("the store's archive has no key, and works under the ID that it is given", { timeout: 240_000 }, async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  const archive = `.output/tabwire-${version}-chrome.zip`;
  rmSync(archive, { force: true });
  await run(".", "npm", "run", "zip");
  const files = unzipSync(readFileSync(archive));
  const manifest = JSON.parse(strFromU8(files["manifest.json"]));
  expect(manifest).not.toHaveProperty("key");
  expect(manifest.description.length).toBeLessThanOrEqual(132);
  expect(manifest.minimum_chrome_version).toMatch(/^\d+$/);
  expect(Object.keys(files)).toEqual(expect.arrayContaining([16, 48, 128].map((size) => manifest.icons[size])));

  const folder = join(root, "unzipped");
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  const profile = join(root, "store-profile");
  const [browser, sites] = [await launch({ profile, extensions: [folder] }), await serveSites()];
  onTestFinished(() => browser.close().then(sites.close));
  await expect.poll(() => browser.context.serviceWorkers()).toHaveLength(1);
  const id = new URL(browser.context.serviceWorkers()[0].url()).host;
  expect(id).not.toBe(EXTENSION_ID);
  const [hub, site] = [await connect(browser, { from: id }), sites.site()];
  await browser.open(site.put("/", registers(tool("stored"))));
  expect((await hub.call(await hub.tool(site.origin, "stored"))).text).toBe("stored ran");

  // A plain install after it, as for an update, must keep admitting that ID.
  const desktop = { TABWIRE_HOME: join(root, "store-home") };
  for (const flags of [["--extension-id", id], []])
    expect((await tabwire(desktop, ["install", "--user-data-dir", profile, ...flags])).code).toBe(0);
  const panel = await browser.open(extensionUrl("sidepanel.html#tools", id));
  const agent = await desktopAgent(desktop, "Store agent");
  onTestFinished(() => agent.client.close());
  await answer(panel, "Allow");
  await expect.poll(agent.siteTools).toMatchObject([{ name: expect.stringMatching(/_stored$/) }]);
  expect((await tabwire(desktop, ["doctor"])).code).toBe(0);
});

test("the store's folder has a reason for each permission, and texts and pictures that fit", () => {
  const manifest = JSON.parse(readFileSync(join(BUILD, "manifest.json"), "utf8"));
  const fieldsIn = (file) =>
    [...readFileSync(`store/${file}`, "utf8").matchAll(/^##+ (.+)\n[^#]*?```text\n([^`]+)\n```/gm)].map(
      ([, heading, text]) => ({ heading, text }),
    );
  const asked = ["permissions", "optional_permissions", "host_permissions", "optional_host_permissions"];
  const explained = fieldsIn("privacy.md").flatMap(({ heading }) =>
    [...heading.matchAll(/`(.+?)`/g)].map(([, name]) => name),
  );
  expect(explained.sort()).toEqual(asked.flatMap((key) => manifest[key] ?? []).sort());
  for (const [file, limit] of Object.entries({ "privacy.md": 1000, "review.md": 500 }))
    expect(Math.max(...fieldsIn(file).map(({ text }) => text.length)), file).toSatisfy(
      (longest) => longest > 0 && longest <= limit,
    );

  const pictures = readdirSync("store/pictures").map((name) => {
    const png = readFileSync(`store/pictures/${name}`);
    return {
      size: `${png.readUInt32BE(16)}×${png.readUInt32BE(20)}`,
      isRgb: png[25] === 2,
      isSmall: png.length < 250_000,
    };
  });
  const sizes = [...Array(5).fill("1280×800"), "440×280"];
  expect(pictures).toEqual(sizes.map((size) => ({ size, isRgb: true, isSmall: true })));
});

test("each permission is used by the build, and the worker is small", () => {
  const { permissions, ...manifest } = JSON.parse(readFileSync(join(BUILD, "manifest.json"), "utf8"));
  const scripts = readdirSync(BUILD, { recursive: true }).filter((file) => file.endsWith(".js"));
  const code = JSON.stringify(manifest) + scripts.map((file) => readFileSync(join(BUILD, file), "utf8")).join();
  const signs = {
    declarativeNetRequestWithHostAccess: "rule_resources",
    offscreen: "offscreen.createDocument",
    unlimitedStorage: "indexedDB.open",
    nativeMessaging: ".connectNative(",
  };
  expect(permissions.filter((name) => !code.includes(signs[name] ?? `chrome.${name}`))).toEqual([]);
  expect(statSync(join(BUILD, "background.js")).size).toBeLessThan(520_000);
});

test("the manifest admits no Chrome that would leave storage open to content scripts", () => {
  const { minimum_chrome_version: oldest } = JSON.parse(readFileSync(join(BUILD, "manifest.json"), "utf8"));
  expect(Number(oldest)).toBeGreaterThanOrEqual(140);
  expect(readFileSync("README.md", "utf8")).toContain(`Chrome ${oldest} or later`);
});
