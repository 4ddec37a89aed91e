import { expect, test } from "vitest";
import { addGrant } from "../../../lib/data/policy/edits";
import { siteGrant } from "../../../lib/shared/policy/permissions";
import { registers, tool } from "../support";
import { allowed } from "../support/approvals";
import { workingBrowser } from "../support/working";

const kit = workingBrowser();
const CARD = "4242424242424242";
const FILLED = `<input aria-label="Card" name="number" value="${CARD}">`;
const ORDER = ["click", { ref: 'button "Order"' }];
const counted = (fields) =>
  `<form id="f" onsubmit="top.state.sent++; return false">${fields}<button>Pay</button></form>`;
const order = (script) => `<button type="button" onclick="top.state.acts++; ${script}">Order</button>`;
const sending = order("this.form.requestSubmit()");
const inShadow = (html) => `<div><template shadowrootmode="open">${html}</template></div>`;
const statusOf = ({ _meta }) => _meta["tabwire/outcome"].status;

async function openAllowed(body) {
  const page = await kit.open(`<script>state = { sent: 0, acts: 0 }</script>${body}`);
  await kit.permit(allowed("chat"), addGrant(siteGrant("chat", page.site.origin)));
  return page;
}

test.each([
  [
    "Enter in typed text",
    counted(`<input aria-label="Card" onkeydown="state.acts += event.key === 'Enter'">`),
    ["type_text", { ref: 'textbox "Card"', text: `${CARD}\n` }],
  ],
  ["split boxes in a shadow root", counted(inShadow('<input value="4242">'.repeat(4)) + sending), ORDER],
  ["a form in a shadow root", inShadow(counted(FILLED + sending)), ORDER],
  ["a form in a frame", `<iframe srcdoc="${counted(FILLED + sending).replaceAll('"', "&quot;")}"></iframe>`, ORDER],
  ["a copy in a hidden field", FILLED + counted(`<input type="hidden" name="n" value="${CARD}">${sending}`), ORDER],
  ["a timer", counted(FILLED + order("setTimeout(() => f.requestSubmit(), 600)")), ORDER],
])("a card form waits for its approval, and is then sent once: %s", async (_, body, call) => {
  const { ask, read } = await openAllowed(body);
  const acting = ask(...call);
  expect((await kit.nextApproval()).alwaysAsks).toContain("card number");
  expect(await read()).toEqual({ sent: 0, acts: 1 });
  await kit.answer("once");
  expect([statusOf(await acting), await read()]).toEqual(["done", { sent: 1, acts: 1 }]);
});

test("a form that a script submits and clears goes nowhere if denied, and as it was if allowed", async () => {
  const bank = kit.site();
  const paid = bank.put("/paid", "<script>document.write(location.search)</script>");
  const { ask } = await openAllowed(
    `<form id="f" action="${paid}"><input name="number">${order(`f.number.value = '${CARD}'; f.submit(); f.reset()`)}</form>`,
  );
  const [denied, approval] = await Promise.all([ask(...ORDER), kit.answer("deny")]);
  expect(approval.destinations).toEqual([bank.origin]);
  expect([denied.code, statusOf(denied), bank.requests()]).toEqual(["denied", "stopped", 0]);
  const [sent] = await Promise.all([ask(...ORDER), kit.answer("once")]);
  expect(sent.text).toContain(`/paid?number=${CARD}`);
});

test("a dialog's answer doesn't send a card form unasked, and the page's own submit works again afterwards", async () => {
  const { ask, read } = await openAllowed(
    `${counted(FILLED + order("confirm('Sure?') && f.requestSubmit()"))}<script>pay = () => (f.requestSubmit(), state.sent)</script>`,
  );
  await ask(...ORDER);
  const [denied] = await Promise.all([ask("handle_dialog", { action: "accept" }), kit.answer("deny")]);
  expect([denied.code, await read()]).toEqual(["denied", { sent: 0, acts: 1 }]);
  await expect.poll(() => read("pay")).toBe(1);
});

test("a card in four boxes is in no snapshot, and a form's own tool is asked about when it is given a card", async () => {
  const { ask, act, read } = await openAllowed(
    `<p>${'<input maxlength="4" value="4242">'.repeat(4)}</p>
    <form toolname="pay" tooldescription="Pays" toolautosubmit onsubmit="state.sent++; return false"><input name="number"></form>`,
  );
  expect((await act("take_snapshot")).text).not.toContain("4242");
  const listed = async () => (await kit.browser.rpc("tools/list", {})).tools.find(({ name }) => name.endsWith("_pay"));
  await expect.poll(listed).toBeDefined();
  const [denied] = await Promise.all([ask((await listed()).name, { number: CARD }), kit.answer("deny")]);
  expect([denied.code, (await read()).sent]).toEqual(["denied", 0]);
});

test("a change handler doesn't send a consequential tool's form unasked", async () => {
  const { ask, read } = await openAllowed(
    `${registers(tool("wipe", undefined, "annotations: { consequentialHint: true }"))}
    <form toolname="wipe" onsubmit="state.sent++; this.remove(); return false">
    <select aria-label="Which" onchange="form.requestSubmit()"><option>None<option>All</select></form>`,
  );
  await expect.poll(async () => JSON.stringify(await kit.browser.rpc("tools/list", {}))).toContain("_wipe");
  const filling = ask("fill", { ref: 'combobox "Which"', value: "All" });
  expect([(await kit.nextApproval()).alwaysAsks, (await read()).sent]).toEqual([
    expect.stringContaining("consequential"),
    0,
  ]);
  await kit.answer("once");
  expect([statusOf(await filling), (await read()).sent]).toEqual(["done", 1]);
});
