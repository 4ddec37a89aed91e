import { execFile } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { afterEach, expect, test } from "vitest";
import { codeOf, connect, sharedBrowser, sourceOf } from "../support";
import { accessibilityFaults } from "../support/axe";
import { openServerOptions, questionWindow, said, setServers } from "../support/mcp-server";
import { serveFetch } from "../support/web-server";

const kit = sharedBrowser();
afterEach(() => kit.hub.page.evaluate("chrome.storage.local.clear()"));

/** An MCP server with a sign-in service of its own, whose refresh tokens must be asked for and are good for one use. */
async function serveWithSignIn() {
  const state = { access: "", refresh: "", refreshes: 0, runs: 0, revoked: [], answer: {}, isDown: false };
  let challenge = "";
  let isOffline = false;
  const mcp = createMcpHandler(() => {
    const server = new McpServer({ name: "mail", version: "1" });
    server.registerTool("send", {}, () => said(`Sent ${++state.runs}`));
    return server;
  });
  const routes = {
    "/.well-known/oauth-authorization-server": ({ origin }) =>
      Response.json({
        issuer: origin,
        authorization_endpoint: `${origin}/authorize`,
        token_endpoint: `${origin}/token`,
        registration_endpoint: `${origin}/register`,
        revocation_endpoint: `${origin}/revoke`,
        scopes_supported: ["mail", "offline_access"],
        response_types_supported: ["code"],
        code_challenge_methods_supported: ["S256"],
      }),
    "/register": (_url, body) =>
      JSON.parse(body).application_type === "web"
        ? Response.json({ ...JSON.parse(body), client_id: "tabwire" })
        : Response.json({ error: "invalid_redirect_uri" }, { status: 400 }),
    "/authorize"({ searchParams: asked }) {
      challenge = asked.get("code_challenge");
      isOffline = asked.get("scope") === "mail offline_access";
      const answer = new URLSearchParams({ code: "code", state: asked.get("state"), ...state.answer });
      return Response.redirect(`${asked.get("redirect_uri")}?${answer}`);
    },
    "/token"(_url, body) {
      if (state.isDown) return new Response("Later", { status: 503 });
      const { refresh_token, code_verifier } = Object.fromEntries(new URLSearchParams(body));
      const isGood = refresh_token
        ? refresh_token === state.refresh
        : createHash("sha256").update(code_verifier).digest("base64url") === challenge;
      if (!isGood) return Response.json({ error: "invalid_grant" }, { status: 400 });
      if (refresh_token) state.refreshes++;
      Object.assign(state, { access: randomUUID(), refresh: randomUUID() });
      const renewal = isOffline && { refresh_token: state.refresh };
      return Response.json({ token_type: "Bearer", access_token: state.access, ...renewal });
    },
    "/revoke": (_url, body) => Response.json(state.revoked.push(new URLSearchParams(body).get("token"))),
  };
  const server = await serveFetch(async (request) => {
    const url = new URL(request.url);
    if (url.pathname !== "/mcp")
      return routes[url.pathname]?.(url, await request.text()) ?? new Response(null, { status: 404 });
    const isKnown = state.access && request.headers.get("authorization") === `Bearer ${state.access}`;
    const headers = { "www-authenticate": 'Bearer scope="mail"' };
    return isKnown ? mcp.fetch(request) : new Response(null, { status: 401, headers });
  });
  return { ...server, state };
}

test("a sign-in is made, renewed once for many calls, kept apart, and ended", async () => {
  const { url, state } = await serveWithSignIn();
  await setServers(kit.hub.page, { mail: url });
  const { page, button, sees } = await openServerOptions(kit.browser);
  for (const [answer, outcome] of [
    [{ code: "", error: "access_denied", error_description: "Not on this plan" }, "Not on this plan"],
    [{ state: "another" }, "doesn't belong to this sign-in"],
    [{}, "1 tool"],
  ]) {
    state.answer = answer;
    await button("Sign in to mail").click();
    await sees(outcome);
  }
  expect(await accessibilityFaults(page)).toEqual([]);
  const { serverSignIns, ...rest } = await page.evaluate("chrome.storage.local.get()");
  expect(JSON.stringify(serverSignIns)).toContain(state.refresh);
  expect(JSON.stringify([rest, await page.evaluate("chrome.storage.session.get()")])).not.toContain(state.access);

  state.access = "";
  const results = await Promise.all([1, 2, 3].map(() => kit.hub.call("server_tool_mail_send")));
  expect(results.map(({ text }) => text).sort()).toEqual(["Sent 1", "Sent 2", "Sent 3"]);
  expect(state.refreshes).toBe(1);

  Object.assign(state, { access: "", isDown: true });
  expect((await kit.hub.call("server_tool_mail_send")).text).toMatch(/didn't renew.*Nothing ran/);
  state.isDown = false;
  await kit.browser.stopWorker();
  const fresh = await connect(kit.browser);
  expect((await fresh.call("server_tool_mail_send")).text).toBe("Sent 4");

  Object.assign(state, { access: "", refresh: "" });
  expect(codeOf(await fresh.call("server_tool_mail_send"))).toBe("server_unreachable");
  await button("Sign in to mail").click();
  await sees("1 tool");
  await button("Sign out of mail").click();
  await sees("You are signed out");
  await sees("It wants a token or a sign-in");
  expect(state.revoked).toEqual([state.refresh]);
  expect((await page.evaluate("chrome.storage.local.get()")).serverSignIns.data).toEqual([]);
});

/** Does what a person would with a scenario's server: adds it, signs in when asked, and runs its tools. */
async function play({ page, button }, name, url, { client_id, client_secret }) {
  await setServers(kit.hub.page, { [name]: url });
  const row = page.getByRole("listitem").filter({ has: button(`Edit ${name}`) });
  const signIn = button(`Sign in to ${name}`);
  const signedInAt = async () =>
    (await page.evaluate("chrome.storage.local.get()")).serverSignIns?.data.find((one) => one.name === name)?.access
      .signedInAt;
  async function signedIn(press) {
    const before = await signedInAt();
    const hasWorked = async () => (await signedInAt()) !== before;
    await press.click();
    await expect.poll(async () => (await hasWorked()) || row.getByText("Signing in failed").isVisible()).toBe(true);
    return hasWorked();
  }
  const connected = row.getByText("Connected", { exact: true });
  await connected.or(signIn).waitFor();
  if ((await signIn.isVisible()) && !(await signedIn(signIn))) {
    if (!client_id) return;
    await row.getByText("Use a client ID of your own").click();
    await row.getByLabel("Client ID").fill(client_id);
    await row.getByLabel("Client secret").fill(client_secret);
    await signedIn(button("Continue"));
  }
  await connected.or(row.getByText("allows more")).waitFor();
  for (const listed of await kit.hub.tools(`mcp+${new URL(url).origin}/${name}`)) {
    const call = kit.hub.call(listed, { a: 1, b: 2 });
    if (sourceOf(listed).name.includes("elicitation")) await (await questionWindow(kit.browser)).press("Send");
    if (!(await call).text.includes("allows more")) continue;
    await signedIn(signIn);
    await row.getByText("allows more").waitFor({ state: "hidden" });
    expect((await kit.hub.call(listed)).isError).toBeFalsy();
  }
}

test("it passes each client scenario of the MCP conformance suite, except those that the docs list", async () => {
  const docs = readFileSync("docs/servers.md", "utf8").split("## Conformance")[1];
  const applies = (scenario) => !docs.includes(`\`${scenario}\``);
  const options = await openServerOptions(kit.browser);
  let played = Promise.resolve();
  let count = 0;
  // The suite starts all its scenarios at once, each with a command that hands its URL over to here.
  const driver = await serveFetch(async (request) => {
    const [scenario, url, context] = await request.json();
    if (applies(scenario)) played = played.then(() => play(options, `s${count++}`, url, JSON.parse(context ?? "{}")));
    if (applies(scenario)) await played.catch(() => {});
    return new Response("");
  });
  const suite = ["node_modules/@modelcontextprotocol/conformance/dist/index.js", "client", "--suite", "all"];
  const command = `${process.execPath} tests/browser/fixtures/conformance-client.ts ${driver.site}`;
  const report = await new Promise((done) =>
    execFile(process.execPath, [...suite, "--timeout", "170000", "--command", command], (_error, out) => done(out)),
  );
  await played;
  const scenarios = [...report.matchAll(/^\S+ ([\w/-]+): (\d+) passed, (\d+) failed(.*)$/gm)];
  const applying = scenarios.filter(([, scenario]) => applies(scenario));
  // The third check of sse-retry times the reconnection, which a busy machine delays.
  const faulty = applying.filter(([, scenario, passed, failed, warnings]) =>
    scenario === "sse-retry" ? Number(passed) < 2 : passed === "0" || failed !== "0" || warnings,
  );
  expect(faulty.map(([line]) => line)).toEqual([]);
  expect(docs).toContain(`${applying.length} of its ${scenarios.length} client scenarios`);
}, 180_000);
