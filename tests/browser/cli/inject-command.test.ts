import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { findSyntaxError } from "../../../lib/screens/user-scripts/syntax";
import { connect, launch, removeFolder, serveSites, temporaryFolder } from "../support";
import { answer, approvalIn, openPanel } from "../support/approvals";
import { CAN_INSTALL, COMMAND, tabwire } from "../support/desktop";
import { allowUserScripts, tabIdOf, userScript } from "../support/scripts";

const root = temporaryFolder();
const env = { TABWIRE_HOME: join(root, "home") };
afterAll(() => removeFolder(root));

function write(name, content) {
  writeFileSync(join(root, name), content);
  return join(root, name);
}
const greeting = (body) =>
  write("greeting.ts", `type Text = string;\n\nexport function greet(): Text {\n  ${body};\n}\n`);
const SOURCE = userScript(
  "Greeter",
  "https://example.com/*",
  `import { greet } from "./greeting";
export const text: string = await Promise.resolve(greet());
document.modelContext.registerTool({ name: "greet", description: "Greets", execute: () => text });`,
);
const entry = write("tools.ts", Buffer.from(`\ufeff${SOURCE}`, "utf16le"));

test.runIf(CAN_INSTALL)("it bundles, injects, follows an imported file, and places errors in the source", async () => {
  const profile = join(root, "profile");
  await tabwire(env, ["install", "--user-data-dir", profile]);
  const [sites, browser] = await Promise.all([serveSites(), launch({ profile })]);
  onTestFinished(() => Promise.all([browser.close(), sites.close()]));
  await allowUserScripts(browser);
  const site = sites.site();
  await browser.open(site.put("/", "<p>Plain</p>", { "content-security-policy": "default-src 'none'" }));
  const hub = await connect(browser);
  const args = ["inject", entry, "--tab", `${await tabIdOf(hub, site.origin)}`];
  const panel = await openPanel(browser);
  await expect.poll(async () => (await tabwire(env, ["doctor"])).stdout).toMatch(/ok +A browser is connected/);

  greeting("return (null as any).missing");
  const failing = tabwire(env, args);
  await answer(panel, "Allow");
  expect(await answer(panel, "Allow once")).toContain("function greet() {");
  expect(await failing).toMatchObject({ code: 1, stderr: expect.stringMatching(/greeting\.ts:4:\d+: TypeError/) });

  greeting('return "Hello"');
  const watching = spawn(process.execPath, [COMMAND, ...args, "--watch"], { env: { ...process.env, ...env } });
  onTestFinished(() => void watching.kill());
  let output = "";
  for (const stream of [watching.stdout, watching.stderr]) stream.on("data", (text) => (output += text));
  const greets = async (text) => {
    await approvalIn(panel).getByText(text).waitFor();
    await answer(panel, "Allow once");
    await expect.poll(async () => (await hub.call(await hub.tool(site.origin, "greet"))).text).toBe(text);
  };
  await greets("Hello");
  await expect.poll(() => output).toMatch(/Tools in tab \d+, http:.*\n {2}site\d_localhost_\d+_greet\n/);
  greeting("return +");
  await expect.poll(() => output).toMatch(/greeting\.ts:4:\d+: Unexpected/);
  greeting('return "Overtaken"');
  await approvalIn(panel).getByText("Overtaken").waitFor();
  greeting('return "こんにちは"');
  await greets("こんにちは");
  watching.kill("SIGINT");
  await once(watching, "exit");
});

test("--out writes a script to import, and mistakes are named without a browser", async () => {
  const out = join(root, "out.user.js");
  const run = (...args) => tabwire({ TABWIRE_HOME: join(root, "unused") }, ["inject", ...args]);
  const failure = (code, text) => ({ code, stderr: expect.stringContaining(text) });
  greeting('return "Hello"');
  expect((await run(entry, "--out", out)).code).toBe(0);
  const written = readFileSync(out, "utf8");
  expect(written).toMatch(/^\/\/ ==UserScript==\n\/\/ @name Greeter\n[\s\S]*"Hello"/);
  expect(findSyntaxError(written)).toBeUndefined();
  expect(await run(entry, "--out", entry)).toMatchObject(failure(2, "write over the source"));
  expect(await run(entry, "--tab", "x")).toMatchObject(failure(2, "--tab takes a number"));
  expect(await run(join(root, "none.ts"))).toMatchObject(failure(1, "There is no file"));
  expect(await run(write("bad.ts", 'import "./gone"'))).toMatchObject(failure(1, "bad.ts:1:8: Could not resolve"));
});
