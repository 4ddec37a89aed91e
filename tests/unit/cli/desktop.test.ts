import { PassThrough } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readFrames, toFrame } from "../../../cli/bridge/framing";
import { desktopName, desktopUri, fromDesktopUri } from "../../../cli/bridge/names";
import { socketAddress } from "../../../cli/bridge/registry";
import { withDesktopNames } from "../../../cli/bridge/rename-results";
import { forward } from "../../../cli/bridge/tools";
import { knownBrowsers, registrationFor } from "../../../cli/setup/browsers";
import { CLIENT_CONFIGS } from "../../../cli/setup/client-configs";
import { launcherScript } from "../../../cli/setup/launcher";
import { HubError } from "../../../lib/shared/calls/errors";
import { dataResult } from "../../../lib/shared/calls/results";
import { PERSON_WAIT_MS } from "../../../lib/shared/protocol/limits";
import { toParts } from "../../../lib/shared/protocol/native";

const builtIn = new Set(["list_pages"]);

test("desktop names are short, and differ wherever the hub's name or the profile does", () => {
  const parts = fc.array(fc.constantFrom("p2_", "list_pages", "a_", "x".repeat(20), "_0123abcd"), {
    minLength: 1,
    maxLength: 4,
  });
  const owner = fc.tuple(
    parts.map((all) => `website_tool_${all.join("")}`),
    fc.integer({ min: 1, max: 3 }),
  );
  const property = fc.property(fc.uniqueArray(owner, { selector: String, size: "medium" }), (owners) => {
    const names = [...owners, ["list_pages", 1], ["list_pages", 2]].map(([name, profile]) =>
      desktopName(name, profile, builtIn),
    );
    expect(names.filter((name) => !/^[\w-]{1,48}$/.test(name))).toEqual([]);
    expect(new Set(names).size).toBe(names.length);
  });
  fc.assert(property, { seed: 4 });
  expect(desktopName("website_tool_example_com_createTodo", 1, builtIn)).toBe("example_com_createTodo");
});

test.each([1, 2])("a resource's URI leads back to profile %i", (profile) => {
  const uri = "tabwire://website_tool_a_resources/notes://inbox";
  expect(fromDesktopUri(desktopUri(uri, profile))).toEqual({ uri, profile });
});

test.each(["🙂", "a🙂", "\u0000", "語"])(
  "a long text of %j passes whole, in frames that Chrome takes",
  async (unit) => {
    const text = unit.repeat(400_000);
    const frames = [...toParts(1, text)].map(toFrame);
    expect(Math.max(...frames.map((frame) => frame.length))).toBeLessThan(1024 * 1024);
    const pipe = new PassThrough();
    const parts = [];
    readFrames(pipe, (part) => parts.push(part));
    const bytes = Buffer.concat(frames);
    for (let start = 0; start < bytes.length; start += 65_537) pipe.write(bytes.subarray(start, start + 65_537));
    await expect.poll(() => parts.at(-1)?.last).toBe(true);
    expect(parts.every((part) => part.text.isWellFormed())).toBe(true);
    expect(parts.map((part) => part.text).join("") === text).toBe(true);
  },
);

const placesOn = (...where) =>
  knownBrowsers(...where).map(({ registration }) => registration.file ?? registration.registryKey);

test("each platform's browsers look for the host in their own place", () => {
  const files = (root, folders) =>
    folders.map((folder) => `${root}/${folder}/NativeMessagingHosts/dev.tabwire.host.json`);
  expect(placesOn("linux", "/home/u", { XDG_CONFIG_HOME: "/xdg" })).toEqual(
    files("/xdg", ["google-chrome", "chromium", "microsoft-edge", "BraveSoftware/Brave-Browser"]),
  );
  expect(placesOn("darwin", "/Users/u", {})).toEqual(
    files("/Users/u/Library/Application Support", ["Google/Chrome", "Chromium", "Microsoft Edge", "Google/Chrome"]),
  );
  const keys = ["Google\\Chrome", "Chromium", "Microsoft\\Edge", "Google\\Chrome"].map(
    (vendor) => `HKCU\\Software\\${vendor}\\NativeMessagingHosts\\dev.tabwire.host`,
  );
  expect(placesOn("win32", "C:\\Users\\u", {})).toEqual(keys);
  expect(knownBrowsers("win32", "C:\\Users\\u", {})[2].dataFolder).toBe(
    "C:\\Users\\u\\AppData\\Local\\Microsoft\\Edge\\User Data",
  );
  expect(registrationFor("D:\\profile", "win32")).toEqual({ registryKey: keys[0] });
});

test("Windows gets a named pipe and a batch file, and Codex gets its backslashes escaped", () => {
  expect(socketAddress("C:\\run", "win32")).toMatch(/^\\\\\.\\pipe\\tabwire-[0-9a-f]{16}$/);
  const launch = { node: "C:\\Program Files\\node.exe", script: "C:\\100%\\tabwire.mjs", home: "C:\\100%" };
  expect(launcherScript(launch, "win32", "host")).toContain('"%TABWIRE_NODE%" "%~dp0tabwire.mjs" host\r\n');
  expect(launcherScript(launch, "win32")).not.toContain("chcp");
  // Wine's chcp does nothing, so only this holds that the real one gets none of the agent's input.
  expect(launcherScript({ ...launch, node: "C:\\José 100%\\node.exe" }, "win32")).toMatch(
    /\nchcp 65001 >nul <nul\r\n.*"TABWIRE_NODE=C:\\José 100%%\\node.exe"/s,
  );
  expect(CLIENT_CONFIGS.codex.write({ command: launch.node, args: ["serve"] })).toContain(
    'command = "C:\\\\Program Files\\\\node.exe"',
  );
});

test("each agent that has a time limit is given one that outlasts an approval, in its own format", () => {
  const entry = { command: "/t", args: ["serve"], env: { A: "b" } };
  const printed = (client) => JSON.parse(CLIENT_CONFIGS[client].write(entry));
  const timeout = expect.toSatisfy((ms) => ms > PERSON_WAIT_MS);
  expect(printed("gemini").mcpServers.tabwire).toEqual({ ...entry, timeout });
  expect(printed("copilot").mcpServers.tabwire).toEqual({ type: "stdio", ...entry, tools: ["*"], timeout });
  expect(printed("opencode").mcp.tabwire).toEqual({
    type: "local",
    command: ["/t", "serve"],
    environment: entry.env,
    timeout,
  });
});

test("a built-in tool's result gets desktop names where it lists tools, and nowhere else", () => {
  const listing = (name) =>
    dataResult({
      tools: [{ name, description: "Like website_tool_a_x" }],
      removed: [{ name }],
      pages: [{ url: "https://a.test/website_tool_a_x", tools: [name] }],
    });
  const rename = (name) => desktopName(name, 2, new Set());
  expect(withDesktopNames(listing("website_tool_a_x"), rename)).toEqual(listing("p2_a_x"));
});

test("a recipe whose first step finds no tool isn't said to be gone itself", async () => {
  const failure = new HubError("unknown_tool", "The recipe stopped at step 1", {}, { "tabwire/step": 1 }).toResult();
  expect(await forward({ request: async () => failure, rename: String }, "recipe_a", {})).toEqual(failure);
});
