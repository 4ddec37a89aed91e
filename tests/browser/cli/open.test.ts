import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { version } from "../../../package.json";
import { BUILD, registers, removeFolder, serveSites, temporaryFolder, tool } from "../support";

const CHROME_PATH = process.env.CHROME_PATH ?? "/usr/bin/chromium";
const folder = temporaryFolder();
const [home, scratch, installed] = ["home", "scratch", "package"].map((name) => join(folder, name));
let sites: Awaited<ReturnType<typeof serveSites>>;

beforeAll(async () => {
  sites = await serveSites();
  mkdirSync(scratch);
  // The command runs as the npm package has it: away from the repository, with no node_modules.
  cpSync("dist", join(installed, "dist"), { recursive: true });
  cpSync(BUILD, join(installed, ".output/chrome-mv3"), { recursive: true });
  cpSync("package.json", join(installed, "package.json"));
});
afterAll(() => {
  sites.close();
  removeFolder(folder);
});

function tabwire(args, env = {}) {
  const child = spawn(process.execPath, [join(installed, "dist/tabwire.js"), ...args], {
    cwd: folder,
    env: { ...process.env, CHROME_PATH, TABWIRE_HOME: home, TMPDIR: scratch, ...env },
  });
  onTestFinished(() => void child.kill());
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (text) => {
      output[name] += text;
    });
  return { child, output, ended: once(child, "close").then(([code]) => ({ code, ...output })) };
}

const failure = (code, text) => ({ code, stderr: expect.stringContaining(text) });
const leftProfiles = () => readdirSync(scratch).filter((name) => name.startsWith("tabwire"));

test("--demo --check prints every site's tools and one result", async () => {
  const { code, stdout, stderr } = await tabwire(["open", "--demo", "--check"]).ended;
  expect(code, stderr).toBe(0);
  for (const [site, name] of Object.entries({ shop: "add_to_cart", booking: "book_slot", notes: "create_note" }))
    expect(stdout).toMatch(new RegExp(`^  website_tool_${site}_localhost_\\d+_${name}$`, "m"));
  expect(stdout).toMatch(/Calling website_tool_shop_localhost_\d+_search_products \{\}\n.*Morning mug/s);
  expect([existsSync(home), leftProfiles()]).toEqual([false, []]);
});

test("--check fails when the call fails, a page doesn't load or it has no tools", async () => {
  const site = sites.site();
  const check = (url) => tabwire(["open", "--check", url]).ended;
  const broken = tool(
    "broken",
    `() => { throw new Error("out of order\\x1b[2J") }`,
    "annotations: { readOnlyHint: true }",
  );
  const empty = site.put("/empty", "<p>Nothing</p>");
  expect(await check(site.put("/", registers(tool("writes"), broken)))).toMatchObject(
    failure(1, "out of order\\x1b[2J"),
  );
  expect(await check(`${site.origin}/missing`)).toMatchObject(failure(1, `Could not load ${site.origin}/missing`));
  expect(await check(empty)).toMatchObject(failure(1, `No tools appeared within 15 s on ${empty}`));
  expect(leftProfiles()).toEqual([]);
});

test("--lint prints Check's findings, and fails on an error but not on a warning", async () => {
  const site = sites.site();
  const careless = site.put("/careless", registers(tool("hours")));
  const guarded = site.put("/guarded", registers(tool("hours")).replace("modelContext", "modelContext?"));
  const warned = await tabwire(["open", guarded, "--check", "--lint"]).ended;
  expect(warned.code, warned.stderr).toBe(0);
  expect(warned.stdout).toMatch(/guarded: 1 fault\n {2}warning vague-description.*hours: .*Fix: /s);

  const failed = await tabwire(["open", guarded, careless, "--lint", "--json"]).ended;
  expect(failed).toMatchObject(failure(1, "The check found 1 error."));
  const vague = { rule: "vague-description", severity: "warning", tool: "hours" };
  expect(JSON.parse(failed.stdout)).toMatchObject({
    errors: 1,
    warnings: 2,
    frames: [
      { url: guarded, findings: [vague] },
      { url: careless, findings: [vague, { rule: "unguarded-api", severity: "error" }] },
    ],
  });
  expect(await tabwire(["open", guarded, "--json"]).ended).toMatchObject(failure(2, "--json goes with --lint"));
});

test("help, the version and mistakes on the command line", async () => {
  expect(await tabwire(["--version"]).ended).toEqual({ code: 0, stdout: `${version}\n`, stderr: "" });
  expect((await tabwire(["--help"]).ended).stdout).toMatch(/^ {2}open +Start a browser/m);
  expect((await tabwire(["open", "-h"]).ended).stdout).toContain("--demo");
  expect(await tabwire(["opne"]).ended).toMatchObject(failure(2, 'Unknown command "opne"'));
  expect(await tabwire(["open", "--chek"]).ended).toMatchObject(failure(2, "--chek"));
  expect(await tabwire(["open", "--check"]).ended).toMatchObject(failure(2, "Give a URL or --demo"));
  const missing = join(folder, "no-browser");
  expect(await tabwire(["open", "--demo"], { CHROME_PATH: missing }).ended).toMatchObject(failure(1, missing));
});

test.runIf(process.platform === "linux")("with no display it checks, and calls no tool that may write", async () => {
  const url = sites.site().put("/", registers(tool("writes")));
  expect(await tabwire(["open", url], { DISPLAY: "", WAYLAND_DISPLAY: "" }).ended).toEqual({
    code: 0,
    stdout: expect.stringMatching(/_writes\n\nCalled no tool/),
    stderr: expect.stringContaining("no display"),
  });
});

test.skipIf(process.platform === "win32")(
  "it holds its profile until Ctrl-C, or until the browser closes",
  async () => {
    // The command believes that it has a display, and the real browser runs without one.
    const wrapper = join(folder, "browser");
    const script = `#!/bin/sh\nunset DISPLAY\necho $$ > "$0.pid"\nexec "${CHROME_PATH}" --headless "$@"\n`;
    writeFileSync(wrapper, script, { mode: 0o755 });
    const open = () => tabwire(["open", "--demo"], { CHROME_PATH: wrapper, DISPLAY: "unused" });
    async function start() {
      const running = open();
      await expect.poll(() => running.output.stdout + running.output.stderr).toContain("Ctrl-C to stop");
      return { ...running, browserPid: Number(readFileSync(`${wrapper}.pid`, "utf8")) };
    }

    const first = await start();
    expect(await open().ended).toMatchObject(failure(1, `${join(home, "profile")} is in use`));
    first.child.kill("SIGINT");
    expect((await first.ended).code).toBe(0);
    expect(() => process.kill(first.browserPid, 0)).toThrow("ESRCH");
    if (process.platform === "linux")
      expect(readFileSync(join(home, "profile/Default/Preferences"), "utf8")).toContain('"developer_mode":true');

    // The same profile must run a newer build's worker, not the one that it has cached.
    const requests = [];
    const server = createServer((request, response) => requests.push(request.url) && response.end());
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const report = `;chrome.tabs.create({ url: "http://127.0.0.1:${server.address().port}/rebuilt" });`;
    appendFileSync(join(installed, ".output/chrome-mv3/background.js"), report);
    const second = await start();
    await expect.poll(() => requests).toContain("/rebuilt");
    process.kill(second.browserPid, "SIGTERM");
    expect((await second.ended).code).toBe(0);
  },
);
