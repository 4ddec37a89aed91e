import { expect, test } from "vitest";
import { workingBrowser } from "../support/working";

const kit = workingBrowser();
const outcomeOf = ({ _meta }) => _meta["tabwire/outcome"];
const step = (tool, args) => ({ tool, arguments: args });
const html = (status, body) => (response) => response.writeHead(status, { "content-type": "text/html" }).end(body);

test("steps stop where the site refuses a form, also for the second time, and go on past an old banner", async () => {
  const [site, saved] = [kit.site(), []];
  const form = (error = "") => `<p class="error">Last week's export failed.</p>
    <form method="post" action="/add" novalidate>${error}<label>Email <input name="email"></label><button>Save</button></form>`;
  site.serve("/add", async (response, request) => {
    const email = new URLSearchParams(String(Buffer.concat(await request.toArray()))).get("email");
    if (email.includes("@")) saved.push(email);
    html(200, form(email.includes("@") ? "" : '<ul class="errorlist"><li>That is no address.</ul>'))(response);
  });
  const { act } = await kit.open(form(), site);
  const enter = (...values) =>
    act("run_steps", {
      steps: values.flatMap((value) => [
        step("fill", { ref: "Email", value }),
        step("click", { ref: 'button "Save"' }),
      ]),
    });
  const first = await enter("a@example.com", "wrong", "c@example.com");
  expect([first.code, first._meta["tabwire/step"], saved]).toEqual(["site_refused", 4, ["a@example.com"]]);
  expect(outcomeOf(first)).toMatchObject({ status: "refused", message: "That is no address." });
  expect(first.text).toMatch(/\n2\. Clicked the button "Save"\. It went to \S+\/add\.\n3\. /);
  expect((await enter("wrong again")).code).toBe("site_refused");
  expect(outcomeOf(await enter("d@example.com")).status).toBe("done");
});

test("a lone action is judged by validation and by its own requests, and not by what the page asks for itself", async () => {
  const [site, other] = [kit.site(), kit.site()];
  site.serve("/sync", html(401, ""));
  site.serve("/ok", html(200, ""));
  site.serve("/broken", html(503, ""));
  site.serve("/dropped", (response) => response.destroy());
  site.serve("/taken", (response) => response.writeHead(409).end('{"message":"That code is taken."}'));
  const { act, read } = await kit.open(
    `<form><label>Email <input type="email" value="z at y"></label><button>Send</button></form><p id="note" role="alert"></p>
    <form onsubmit="alert('A name is required'); return false"><button>Add</button></form>
    ${["ok", "broken", "dropped", "taken"].map((path) => `<button onclick="send('/${path}')">${path}</button>`).join("")}
    <script>
      const post = (url) => fetch(url, { method: "POST", mode: "no-cors" }).then((response) => response.text().then(() => response));
      setInterval(() => post("/sync").then(() => (state.polls = (state.polls ?? 0) + 1)), 100);
      function send(path) {
        post("${other.origin}/gone");
        post(path).then(({ ok }) => (note.textContent = ok ? "Saved with 0 errors" : ""));
      }
    </script>`,
    site,
  );
  await expect.poll(async () => (await read()).polls).toBeGreaterThan(2);
  const click = (name) => act("click", { ref: `button "${name}"` });
  expect(outcomeOf(await click("ok"))).toMatchObject({ status: "done", messages: ["Saved with 0 errors"] });
  const taken = await click("taken");
  expect([taken.isError, taken.text]).toEqual([
    undefined,
    expect.stringMatching(/^The site refused it: "That code is taken\."/),
  ]);
  // Saves that come evenly are no poll.
  for (let again = 0; again < 5; again++) expect(outcomeOf(await click("taken")).status).toBe("refused");
  for (const name of ["broken", "dropped"]) expect(outcomeOf(await click(name)).status, name).toBe("unknown");
  expect(outcomeOf(await click("Send"))).toMatchObject({
    status: "refused",
    message: expect.stringMatching(/^Email: .*@/),
  });
  expect(outcomeOf(await click("Add"))).toMatchObject({ status: "refused", message: "A name is required" });
});

test("a form that the site is slow to answer is pending, and the tab's next reply tells what came of it", async () => {
  const [site, answering] = [kit.site(), Promise.withResolvers()];
  site.serve("/slow", (response) =>
    answering.promise.then(() => html(422, '<p role="alert">Out of stock.</p>')(response)),
  );
  const { act } = await kit.open('<form method="post" action="/slow"><button>Order</button></form>', site);
  const clicked = await act("click", { ref: 'button "Order"' });
  expect([outcomeOf(clicked).status, clicked.text]).toEqual(["pending", expect.stringContaining("still waiting")]);
  answering.resolve();
  const later = await act("wait_for", { text: "Out of stock" });
  expect(later.text).toMatch(/^Earlier: Clicked the button "Order"\. The site refused it: "Out of stock\."/);
  expect((await act("take_snapshot")).text).not.toContain("Earlier");
});

test("a navigation is a sentence with its HTTP status, and a recipe goes past a 404 only to act there", async () => {
  const site = kit.site();
  const url = site.serve("/missing", html(404, "<title>No page</title><button>Create it</button>"));
  const opened = await kit.call("open_page", { url });
  const { tabId, done } = JSON.parse(opened.text);
  const moved = await kit.call("navigate_page", { url, tabId });
  for (const text of [done, moved.text]) expect(text).toContain(`is at ${url}, titled "No page" (HTTP 404).`);
  expect([opened.structuredContent.status, outcomeOf(opened).status]).toEqual([404, "refused"]);
  const run = (last) => kit.call("try_recipe", { recipe: { name: "page", steps: [step("open_page", { url }), last] } });
  expect(outcomeOf(await run(step("click", { ref: "Create it" }))).status).toBe("done");
  expect((await run(step("read_page", {}))).code).toBe("site_refused");
});

test("“Leave site?” is named and answered, and a pop-up is followed from blank to closed", async () => {
  const site = kit.site();
  const [next, done] = [
    site.put("/next", "Next"),
    site.put("/done", '<button onclick="window.close()">Finish</button>'),
  ];
  const { act } = await kit.open(
    `<script>onbeforeunload = (event) => event.preventDefault()</script>
    <button onclick="const opened = window.open(); setTimeout(() => (opened.location = '${done}'), 700)">Pay</button>`,
    site,
  );
  const { newTab } = outcomeOf(await act("click", { ref: "Pay" }));
  expect(newTab.url).toBe(done);
  expect(outcomeOf(await kit.call("click", { ref: "Finish", tabId: newTab.tabId }))).toMatchObject({
    status: "done",
    tabClosed: true,
  });

  expect((await act("navigate_page", { url: next })).text).toMatch(/Leave site\?.*handle_dialog/);
  await act("handle_dialog", { action: "dismiss" });
  expect(outcomeOf(await act("close_page"))).toMatchObject({ status: "pending", dialog: { type: "beforeunload" } });
  expect(outcomeOf(await act("handle_dialog", { action: "accept" }))).toMatchObject({
    status: "done",
    tabClosed: true,
  });
});
