import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { stableNode } from "../../../cli/setup/launcher";
import { version } from "../../../package.json";
import { registers, removeFolder, serveSites, temporaryFolder, tool } from "../support";
import { printedEntry, tabwire } from "../support/desktop";

function machine() {
  const HOME = temporaryFolder();
  onTestFinished(() => removeFolder(HOME));
  const env = { HOME, TABWIRE_HOME: join(HOME, ".tabwire"), PATH: join(HOME, "bin"), XDG_CONFIG_HOME: "" };
  function put(name, text) {
    mkdirSync(dirname(join(HOME, name)), { recursive: true });
    writeFileSync(join(HOME, name), text, { mode: 0o755 });
    return join(HOME, name);
  }
  return { HOME, env, put, run: (...args) => tabwire(env, args) };
}

const failure = (stream, pattern) => ({ code: 1, [stream]: expect.stringMatching(pattern) });

describe.runIf(process.platform === "linux")("setting up", () => {
  test("the printed command outlasts its Node, and doctor finds a configuration that doesn't", async () => {
    const { HOME, env, put, run } = machine();
    const linked = put("brew/opt/node@22/bin/node", "");
    expect(stableNode(join(HOME, "brew/Cellar/node@22/22.1.0/bin/node"))).toBe(linked);

    await run("install", "--user-data-dir", join(HOME, "profile"));
    const { command, args } = await printedEntry(env);
    expect([command, args]).toEqual([join(env.TABWIRE_HOME, "app/tabwire"), ["serve"]]);
    writeFileSync(command, readFileSync(command, "utf8").replace(process.execPath, "/gone/node"));
    expect(`${execFileSync(command, ["-v"], { env: { PATH: dirname(process.execPath) } })}`).toBe(`${version}\n`);

    const old = { command: "/gone/bin/node", args: [join(env.TABWIRE_HOME, "app/tabwire.mjs"), "serve"] };
    put(".cursor/mcp.json", JSON.stringify({ mcpServers: { tabwire: old } }, null, 2));
    put(".codex/config.toml", `command = "${process.execPath}"\nargs = ${JSON.stringify(old.args)}`);
    expect(await run("doctor")).toMatchObject(
      failure("stdout", /failed .*mcp.json .*is gone[\s\S]*warning .*toml .*may remove/),
    );
  });

  test.each([
    ["swallows its input", "read -r line; exec </dev/null", "it said nothing"],
    ["prints a line of its own", "echo Welcome", 'it printed "Welcome"'],
  ])("doctor finds a launcher that %s", async (_, line, finding) => {
    const { HOME, env, run } = machine();
    const installed = await run("install", "--user-data-dir", join(HOME, "profile"));
    expect(installed).toMatchObject({ code: 0, stdout: expect.stringContaining("starts and speaks MCP") });
    const command = join(env.TABWIRE_HOME, "app/tabwire");
    writeFileSync(command, readFileSync(command, "utf8").replace("\n", `\n${line}\n`));
    expect(await run("doctor")).toMatchObject(failure("stdout", `doesn't answer MCP: ${finding}`));
  });

  test.each([
    ["snap", "bin/chromium-browser", '#!/bin/sh\nexec /snap/bin/chromium "$@"\n'],
    [
      "Flatpak",
      ".local/share/flatpak/exports/bin/org.chromium.Chromium",
      '#!/bin/sh\nexec /usr/bin/flatpak run --branch=stable --arch=x86_64 org.chromium.Chromium "$@"\n',
    ],
  ])("install and doctor say that a %s can't be reached", async (kind, name, script) => {
    const { HOME, env, put, run } = machine();
    put(".config/chromium/Local State", "{}");
    expect((await run("install")).code).toBe(0);
    put(name, script);
    expect(await run("doctor")).toMatchObject(failure("stdout", `Chromium is a ${kind}`));
    await run("uninstall");
    expect(await run("install")).toMatchObject(failure("stderr", `Chromium is a ${kind}.*Nothing was installed`));
    expect((await run("install", "--user-data-dir", join(HOME, "snap/chromium/common/chromium"))).code).toBe(1);
    expect(existsSync(env.TABWIRE_HOME)).toBe(false);
    put("bin/google-chrome", "");
    const beside = /^Installed for Chrome\.[\s\S]*warning +Chromium is a/;
    expect(await run("install")).toMatchObject({ code: 0, stdout: expect.stringMatching(beside) });
  });

  test("open gives a snap only its own folder, and pages see no webdriver", async () => {
    const { HOME, env, put } = machine();
    const sites = await serveSites();
    onTestFinished(sites.close);
    const probe = tool("probe", `() => "webdriver " + navigator.webdriver`, "annotations: { readOnlyHint: true }");
    // As with a real snap, the command is a link to the program `snap`. This one notes what it was given.
    const snap = put(
      "usr/snap",
      `#!/bin/sh\ncase "$1" in --user-data-dir=*) ls "\${1#*=}/../extension/manifest.json" > "$HOME/seen";; esac\nexec "${process.env.CHROME_PATH ?? "/usr/bin/chromium"}" "$@"\n`,
    );
    const CHROME_PATH = join(HOME, "chromium");
    symlinkSync(snap, CHROME_PATH);
    const url = sites.site("snap").put("/", registers(probe));
    const checked = await tabwire({ ...env, PATH: process.env.PATH, CHROME_PATH }, ["open", "--check", url]);
    expect(checked).toMatchObject({ code: 0, stdout: expect.stringContaining("webdriver false") });
    expect(readFileSync(join(HOME, "seen"), "utf8")).toContain(`${HOME}/snap/chromium/common/tabwire-`);
  });

  test("skill installs what it prints, and leaves a person's own file alone", async () => {
    const { HOME, put, run } = machine();
    const { stdout } = await run("skill");
    expect(stdout).toMatch(/^---\nname: tabwire\ndescription: .+\n---\n/);
    const own = put(".claude/skills/tabwire/SKILL.md", "Mine");
    expect(await run("skill", "--install")).toMatchObject(failure("stderr", "is your own"));
    expect(readFileSync(own, "utf8")).toBe("Mine");
    rmSync(own);
    expect((await run("skill", "--install")).code).toBe(0);
    for (const file of [own, join(HOME, ".agents/skills/tabwire/SKILL.md")])
      expect(readFileSync(file, "utf8")).toBe(stdout);
  });
});
