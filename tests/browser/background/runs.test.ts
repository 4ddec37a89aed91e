import { expect, test, vi } from "vitest";
import { registers, tool } from "../support/site";
import { workingBrowser } from "../support/working";

const kit = workingBrowser();
const step = (name, args) => ({ tool: name, arguments: args });
const rowsOf = (...names) => names.map((name) => ({ name }));
const statuses = ({ rows }) => rows.map(({ status }) => status);
const data = ({ structuredContent, text }) => structuredContent ?? expect.unreachable(text);
const endOf = async (runId) => data(await kit.call("get_run", { runId, wait: 60 }));
const change = async (runId, action, rows) => data(await kit.call("change_run", { runId, action, rows }));
const asChat = (name, args) => kit.inClient((params) => asked("tools/call", params), { name, arguments: args });
const webTabs = () => kit.inClient(() => chrome.tabs.query({ url: "http://*/*" }));
let count = 0;

/** A form that refuses a name with a digit, and a recipe that fills it in. */
async function register(onSave = () => {}) {
  const [site, name] = [kit.site(), `add${++count}`];
  const state = { saved: [], isSignedIn: true, tool: `recipe_${name}`, site };
  site.put("/login", '<form><input aria-label="Name"><input type="password"><button>Add</button></form>');
  const url = site.serve("/", async (response, request) => {
    if (!state.isSignedIn) return response.writeHead(302, { location: "/login" }).end();
    const given = new URLSearchParams(String(Buffer.concat(await request.toArray()))).get("name");
    const isRefused = /\d/.test(given);
    if (given && !isRefused) await onSave(state.saved.push(given));
    response
      .writeHead(200, { "content-type": "text/html" })
      .end(`${isRefused ? '<p class="error">A name has no digits.</p>' : ""}
      <form method="post"><input name="name" aria-label="Name"><button>Add</button></form>`);
  });
  const steps = [
    step("open_page", { url }),
    step("fill", { ref: 'textbox "Name"', value: "{{input.name}}" }),
    step("click", { ref: 'button "Add"' }),
  ];
  state.recipe = {
    name,
    inputSchema: { type: "object", properties: { name: { type: "string" } }, required: ["name"] },
    steps,
  };
  await kit.call("save_recipe", state.recipe);
  state.start = async (rows) => data(await kit.call("start_run", { tool: state.tool, rows })).runId;
  return state;
}

test("rows run in order in one tab, a refused one can be corrected, and the same rows again bring a warning", async () => {
  const tabs = new Set();
  const app = await register(async () => {
    for (const { id, active } of await webTabs()) tabs.add(`${id} ${active}`);
  });
  const runId = await app.start([...rowsOf("Ann", "R2D2", "Cy"), {}]);
  const run = await endOf(runId);
  expect([run.state, statuses(run), app.saved]).toEqual([
    "finished",
    ["done", "refused", "done", "not_run"],
    ["Ann", "Cy"],
  ]);
  expect([run.rows[1].message, [...tabs], await webTabs()]).toEqual([
    "A name has no digits.",
    [expect.stringMatching(/false$/)],
    [],
  ]);

  await kit.call("manage_run", { action: "correct", runId, row: 2, arguments: { name: "Bo" } });
  await change(runId, "retry", [1, 2]);
  expect([statuses(await endOf(runId)), app.saved]).toEqual([
    ["done", "done", "done", "not_run"],
    ["Ann", "Cy", "Bo"],
  ]);
  const { uri } = (await kit.call("get_run", { runId })).content.find(({ type }) => type === "resource_link");
  const [{ text, blob }] = (await kit.browser.rpc("resources/read", { uri })).contents;
  expect(text ?? atob(blob)).toContain("Row,name,Status,Message,Result\r\n1,Ann,done,,\r\n");
  expect(data(await kit.call("start_run", { tool: app.tool, rows: rowsOf("Ann") })).warning).toContain(
    "1 of these rows",
  );
  await expect.poll(() => app.saved.length).toBe(4);
});

test("a row that the worker's end cuts off may have run, and only a retry that names it runs it again", async () => {
  const stopped = Promise.withResolvers();
  const app = await register((number) => number === 2 && kit.browser.stopWorker().then(stopped.resolve));
  const runId = await app.start(rowsOf("Ann", "Bo", "Cy"));
  await stopped.promise;
  await expect.poll(async () => (await kit.call("get_run", { runId })).structuredContent?.state).toBe("finished");
  await change(runId, "retry");
  expect([statuses(await endOf(runId)), app.saved]).toEqual([
    ["done", "unknown", "done"],
    ["Ann", "Bo", "Cy"],
  ]);
  await change(runId, "retry", [2]);
  expect([(await endOf(runId)).counts.done, app.saved.at(-1)]).toEqual([3, "Bo"]);
});

test("a sign-in page, three failures and a changed recipe each pause it, and lose no row", async () => {
  const app = await register(async (number) => {
    if (number === 2) await kit.call("save_recipe", { ...app.recipe, description: "Changed" });
  });
  app.isSignedIn = false;
  const runId = await app.start(rowsOf("Ann", "1", "2", "3", "Bo", "Cy"));
  expect(await endOf(runId)).toMatchObject({
    state: "paused",
    reason: expect.stringContaining("sign in"),
    counts: { waiting: 6 },
  });
  app.isSignedIn = true;
  for (const [reason, waiting] of [
    ["Three rows", 2],
    ["changed", 1],
  ]) {
    await change(runId, "resume");
    expect(await endOf(runId)).toMatchObject({
      state: "paused",
      reason: expect.stringContaining(reason),
      counts: { waiting },
    });
  }
  expect([statuses(await change(runId, "cancel")).at(-1), app.saved]).toEqual(["not_run", ["Ann", "Bo"]]);
});

test("a row whose check fails after its last action isn't retried, though no save was seen", async () => {
  const site = kit.site();
  let approvals = 0;
  site.serve("/approve", (response) => response.writeHead(200, { "content-type": "text/html" }).end(`${++approvals}`));
  const steps = [
    step("open_page", { url: site.put("/", '<a href="/approve">Approve</a>') }),
    step("click", { ref: 'link "Approve"' }),
    step("wait_for", { text: "Approved", timeout: 0 }),
  ];
  await kit.call("save_recipe", { name: "approve", steps });
  const { runId } = data(await kit.call("start_run", { tool: "recipe_approve", rows: [{}] }));
  await endOf(runId);
  await change(runId, "retry");
  expect([statuses(await endOf(runId)), approvals]).toEqual([["stopped"], 1]);
});

async function siteTool(code, extra = "") {
  const page = await kit.open(registers(tool("note", code, extra)));
  const isIts = ({ _meta }) => _meta?.["tabwire/source"]?.origin === page.site.origin;
  await expect.poll(async () => (await kit.browser.rpc("tools/list")).tools.some(isIts)).toBe(true);
  return { ...page, name: (await kit.browser.rpc("tools/list")).tools.find(isIts).name };
}

test("one approval covers a client's rows of a destructive tool, revoking pauses them, and its run is its own", async () => {
  const hold = "({ name }) => ((state[name] = true), name === 'b' ? new Promise((go) => (window.go = go)) : name)";
  const { name, read } = await siteTool(hold, "annotations: { destructiveHint: true }");
  await kit.permit();
  const starting = asChat("start_run", { tool: name, rows: rowsOf("a", "b", "c") });
  expect(await kit.answer("once")).toMatchObject({
    alwaysAsks: expect.any(String),
    startsRun: { rows: rowsOf("a", "b", "c") },
  });
  const { runId } = data(await starting);
  await expect.poll(() => read()).toEqual({ a: true, b: true });
  await kit.inClient(() => chrome.runtime.connect({ name: "control" }).postMessage({ type: "revoke", client: "chat" }));
  await expect.poll(async () => data(await kit.call("get_run", { runId })).state).toBe("paused");
  await read("go");
  expect(statuses(await endOf(runId))).toEqual(["done", "done", "waiting"]);

  const resuming = asChat("change_run", { runId, action: "resume" });
  await kit.answer("deny");
  expect([(await resuming).isError, await read()]).toEqual([true, { a: true, b: true }]);
  const mine = data(await kit.call("start_run", { tool: name, rows: rowsOf("d") })).runId;
  expect((await asChat("get_run", { runId: mine })).isError).toBe(true);
});

test("a schedule keeps a history of changes, and switches itself off after three failures", async () => {
  const { name } = await siteTool(
    "() => { const next = (state.left ??= ['1', '1', '2']).shift(); if (next) return next; throw Error('Gone') }",
  );
  const { runId } = data(await kit.call("start_run", { tool: name, schedule: "0 9 1 1 *" }));
  expect(await endOf(runId)).toMatchObject({ state: "scheduled", history: [] });
  for (let time = 0; time < 6; time++) {
    await kit.call("manage_run", { action: "run_now", runId });
    await endOf(runId);
  }
  const { state, history } = await endOf(runId);
  expect([state, history.map(({ changed, counts }) => `${counts.done} ${changed}`)]).toEqual([
    "paused",
    ["0 false", "0 false", "0 false", "1 true", "1 false", "1 false"],
  ]);
  expect((await change(runId, "resume")).state).toBe("scheduled");
});

test("a schedule opens its tool's own page, though no site is remembered", async () => {
  const { name, site, act } = await siteTool("() => { throw Error('This is the front page') }");
  const url = site.put("/ledger", registers(tool("note", "() => location.search.match(/year=2/)[0]")));
  await act("navigate_page", { url: `${url}?year=2` });
  const { runId } = data(await kit.call("start_run", { tool: name, schedule: "0 9 1 1 *" }));
  await act("close_page");
  await kit.call("manage_run", { action: "run_now", runId });
  await expect.poll(async () => (await endOf(runId)).history).toMatchObject([{ counts: { done: 1 } }]);
});

test("a form that is a site's tool is judged by its next page, and the same rows started twice at once run once", async () => {
  const [site, saved] = [kit.site(), []];
  const form = (
    more = "",
  ) => `${more}<form method="post" action="/add" toolname="add" tooldescription="Adds a name" toolautosubmit>
    <input name="name" aria-label="Name"><button>Add</button></form>`;
  site.put("/login", '<form><input aria-label="Name"><input type="password"><button>Sign in</button></form>');
  site.serve("/add", async (response, request) => {
    const name = new URLSearchParams(String(Buffer.concat(await request.toArray()))).get("name");
    if (name === "Late") return response.writeHead(302, { location: "/login" }).end();
    if (name !== "R2") saved.push(name);
    response.writeHead(name === "Crash" ? 500 : 200, { "content-type": "text/html" });
    response.end(form(name === "R2" ? '<p class="error">A name has no digits.</p>' : ""));
  });
  await kit.open(form(), site);
  const isIts = ({ _meta }) => _meta?.["tabwire/source"]?.origin === site.origin;
  const { name } = await vi.waitUntil(async () => (await kit.browser.rpc("tools/list")).tools.find(isIts), 20_000);
  const [first, second] = await kit.inClient(
    (args) => Promise.all([1, 2].map(() => rpc("tools/call", { name: "start_run", arguments: args }))),
    { tool: name, rows: rowsOf("Ann", "R2", "Bo", "Crash", "Late", "Cy") },
  );
  expect([first, second].filter(({ isError }) => isError)).toHaveLength(1);
  const run = await endOf((first.structuredContent ?? second.structuredContent).runId);
  expect([run.state, statuses(run)]).toEqual(["paused", ["done", "refused", "done", "unknown", "unknown", "waiting"]]);
  expect([run.rows[1].message, saved]).toEqual(["A name has no digits.", ["Ann", "Bo", "Crash"]]);
});
