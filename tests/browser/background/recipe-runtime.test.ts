import { expect, test } from "vitest";
import { workingBrowser } from "../support/working";

const kit = workingBrowser();
const step = (tool, args = {}, more = {}) => ({ tool, arguments: args, ...more });
const outcomeOf = ({ _meta }) => _meta["tabwire/outcome"];
const inputSchema = { type: "object", properties: { code: { type: "string" }, note: { type: "string" } } };
const run = (steps, input = {}, more = {}) =>
  kit.call("try_recipe", { recipe: { name: "chore", inputSchema, steps }, input, ...more });

test("a recipe skips what is optional, follows its link and its pop-up, and gives the value that it read", async () => {
  const site = kit.site();
  site.put("/a7", `<input aria-label="Total" value="00.50"><button onclick="window.open('/pay')">Pay</button>`);
  site.put(
    "/pay",
    `<input aria-label="Amount"><button onclick="opener.document.body.append('Paid ' + document.querySelector('input').value); window.close()">OK</button>`,
  );
  const url = site.put("/", '<input aria-label="Note"><a href="/a7" target="_blank">A7</a><a href="/a70">A70</a>');
  const result = await run(
    [
      step("open_page", { url }),
      step("click", { ref: 'button "Accept cookies"' }, { optional: true }),
      step("fill", { ref: 'textbox "Note"', value: "{{input.note}}" }),
      step("click", { ref: 'link "{{input.code}}"' }),
      step("read_text", { ref: 'textbox "Total"' }),
      step("click", { ref: 'button "Pay"' }),
      step("fill", { ref: 'textbox "Amount"', value: "{{steps.5}}" }),
      step("click", { ref: 'button "OK"' }),
      step("wait_for", { text: "Paid 00.50" }),
    ],
    { code: "A7" },
  );
  expect([result.text, outcomeOf(result).status]).toEqual(["00.50", "done"]);
  expect(outcomeOf(result).steps[1]).toMatchObject({ status: "not_run", skipped: true });
});

test("a lost element brings a suggestion, and going on from there repeats nothing", async () => {
  const site = kit.site();
  const url = site.put(
    "/",
    `<h1>Order 12</h1><button onclick="this.after('Added')">Add</button><button>Cancel</button><input aria-label="Your reference">`,
  );
  const steps = (ref) => [
    step("open_page", { url }),
    step("read_text", { ref: "heading" }),
    step("click", { ref: 'button "Add"' }),
    step("fill", { ref, value: "{{steps.2}}" }),
    step("take_snapshot"),
  ];
  const { suggestion, tab } = outcomeOf(await run(steps('textbox "Reference"')));
  expect(suggestion).toEqual({ ref: 'textbox "Your reference"' });
  const { text } = await run(steps(suggestion.ref), {}, { resume: { step: 4, tabId: tab.tabId } });
  expect([text.match(/Added/g), text]).toEqual([["Added"], expect.stringContaining('value="Order 12"')]);
});

test("a sign-in page goes to the person and gets none of the values, and recipes of one site take turns", async () => {
  const [site, log] = [kit.site(), []];
  let isSignedIn = false;
  site.put("/login", '<form><input aria-label="Code"><input type="password"><button>Save</button></form>');
  const url = site.serve("/add", async (response, request) => {
    if (!isSignedIn) return response.writeHead(302, { location: "/login" }).end();
    log.push(String(Buffer.concat(await request.toArray())) || "open");
    response
      .writeHead(200, { "content-type": "text/html" })
      .end('<form method="post"><input name="code" aria-label="Code"><button>Save</button></form>');
  });
  await kit.permit();
  const steps = [
    step("open_page", { url }),
    step("fill", { ref: 'textbox "Code"', value: "{{input.code}}" }),
    step("click", { ref: 'button "Save"' }),
  ];
  const running = Promise.all(["a", "b"].map((code) => run(steps, { code })));
  expect(await kit.nextApproval()).toMatchObject({ kind: "turn", isSignIn: true });
  isSignedIn = true;
  await kit.answer("once");
  expect((await running).map((result) => outcomeOf(result).status)).toEqual(["done", "done"]);
  expect(log).toEqual(["open", "code=a", "open", "code=b"]);
});
