import { expect, test } from "vitest";
import { setBlocked } from "../../../lib/data/policy/edits";
import { allowed } from "../support/approvals";
import { refIn, workingBrowser } from "../support/working";

const kit = workingBrowser();
const GREY = [128, 128, 128];

/** A white page with a green frame of another site, 300 by 200 at its top left. */
async function openCheckout() {
  const bank = kit.site();
  const inner = bank.put(
    "/",
    `<body style="margin: 0; background: #0f0"><input aria-label="Voucher" oninput="parent.postMessage(value, '*')"><p>Balance 9 EUR`,
  );
  const page =
    await kit.open(`<body style="margin: 0"><iframe title="Bank" src="${inner}" style="display: block; border: 0; width: 300px; height: 200px"></iframe>
    <input aria-label="Note" style="position: absolute; top: 300px"><script>onmessage = ({ data }) => state.voucher = data;
    marks = () => document.querySelectorAll("tabwire-marks").length</script>`);
  return { ...page, bank };
}

/** The picture's size, and its colours inside the frame and at the window's edge. */
const look = ({ content: [{ data }] }) =>
  kit.inClient(async (base64) => {
    const picture = await createImageBitmap(new Blob([Uint8Array.fromBase64(base64)]));
    const pen = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
    pen.drawImage(picture, 0, 0);
    const at = (x, y) => [...pen.getImageData(x, y, 1, 1).data].slice(0, 3);
    return { width: picture.width, frame: at(250, 150), edge: at(350, 1) };
  }, data);

test("another site's frame is read, pictured and acted on under its own permissions", async () => {
  await kit.permit(allowed("chat"));
  const { ask, read, bank, site, tabId } = await openCheckout();
  const reading = ask("take_snapshot");
  await kit.nextApproval();
  expect(await kit.isAttached(tabId)).toBe(false);
  expect((await kit.answer("now")).origin).toBe(site.origin);
  const { text } = await reading;
  expect(text).toContain(bank.origin);
  expect(text).not.toContain("Balance");
  expect((await look(await ask("take_screenshot"))).frame).toEqual(GREY);

  const [inside, asked] = await Promise.all([ask("take_snapshot", { ref: refIn(text, "frame") }), kit.answer("once")]);
  expect([asked.origin, inside.text]).toEqual([bank.origin, expect.stringContaining("Balance 9 EUR")]);
  const [, filling] = await Promise.all([
    ask("fill", { ref: refIn(inside.text, "textbox"), value: "SPRING" }),
    kit.answer("once"),
  ]);
  expect(filling).toMatchObject({
    origin: bank.origin,
    act: { element: 'textbox "Voucher"' },
    choices: ["once", "now"],
  });
  for (const [name, args] of [
    ["press_key", { key: "x" }],
    ["click", { x: 250, y: 150 }],
  ]) {
    const [denied, approval] = await Promise.all([ask(name, args), kit.answer("deny")]);
    expect([denied.code, approval.origin]).toEqual(["denied", bank.origin]);
  }
  expect(await read()).toEqual({ voucher: "SPRING" });
});

test("a hidden site's frame is a blank, and takes no click and no key", async () => {
  const { ask, act, read, bank } = await openCheckout();
  await kit.permit(allowed("chat", { trusted: true }), setBlocked(bank.origin, true));
  const { text } = await ask("take_snapshot");
  expect(text).not.toMatch(new RegExp(`Balance|Voucher|${bank.host}`));
  expect((await look(await ask("take_screenshot"))).frame).toEqual(GREY);
  expect((await ask("click", { x: 20, y: 10 })).code).toBe("not_permitted");
  await ask("press_key", { ref: 'textbox "Note"', key: "Shift+Tab" });
  expect((await ask("type_text", { text: "leak" })).code).toBe("not_permitted");
  expect(await read()).toEqual({});
  expect(await look(await act("take_screenshot", { ref: 'frame "Bank"' }))).toMatchObject({
    width: 300,
    frame: [0, 255, 0],
  });
});

test("the page is marked while an approval waits, and no picture shows the marks, at any zoom", async () => {
  await kit.permit(allowed("chat"));
  const { ask, act, read, tabId } = await openCheckout();
  const { width } = await look(await act("take_screenshot"));
  const filling = ask("fill", { ref: 'textbox "Note"', value: "x" });
  await expect.poll(() => read("marks")).toBe(1);
  expect((await act("take_snapshot")).text).not.toContain("Tabwire");
  await kit.answer("once");
  await filling;
  await kit.inClient((id) => chrome.tabs.setZoom(id, 2), tabId);
  await expect
    .poll(async () => look(await act("take_screenshot")))
    .toEqual({ width: Math.floor(width / 2), frame: [0, 255, 0], edge: [255, 255, 255] });
  await act("click", { x: 20, y: 10 });
  await act("type_text", { text: "z" });
  expect(await read()).toEqual({ voucher: "z" });
});

test("one approval covers the steps on its site; a card number, an upload and a failed search still ask", async () => {
  await kit.permit(allowed("chat"));
  const { ask, read } =
    await kit.open(`<form onsubmit="state.sent = true; return false"><input aria-label="Card"><input aria-label="Name"></form>
    <p>Secret one <button>Open</button><p>Secret two <button>Open</button><input type="file" aria-label="Scan">`);
  const [twins] = await Promise.all([ask("click", { ref: 'button "Open"' }), kit.answer("deny")]);
  expect([twins.code, twins.text]).toEqual(["denied", expect.not.stringContaining("Secret")]);

  const fill = (name, value) => ({ tool: "fill", arguments: { ref: `textbox "${name}"`, value } });
  const enter = { tool: "press_key", arguments: { key: "Enter", ref: 'textbox "Card"' } };
  const running = ask("run_steps", { steps: [fill("Name", "Ann"), fill("Card", "4242 4242 4242 4242"), enter] });
  expect((await kit.answer("now")).steps).toHaveLength(3);
  expect(await kit.answer("deny")).toMatchObject({
    tool: "press_key",
    alwaysAsks: expect.stringContaining("card number"),
  });
  expect([(await running).code, await read()]).toEqual(["denied", {}]);
  const [, upload] = await Promise.all([
    ask("upload_file", { ref: 'file "Scan"', name: "a.txt", base64: "" }),
    kit.answer("once"),
  ]);
  expect(upload.choices).toEqual(["once"]);
});

test("a client's calls to a tab run in the order given, whether they work its page, move it or close it", async () => {
  const other = kit.site();
  const { act, site } = await kit.open("<h1>First page</h1>");
  const url = site.put(
    "/next",
    `<h1>Second page</h1><button onclick="navigator.sendBeacon('${other.origin}')">Save</button>`,
  );
  const results = await Promise.all([
    act("navigate_page", { url }),
    act("take_snapshot"),
    act("scroll", { direction: "down" }),
    act("click", { ref: 'button "Save"' }),
    act("close_page"),
  ]);
  expect(results.map(({ _meta }) => _meta["tabwire/outcome"].status)).toEqual(Array(5).fill("done"));
  expect(results[1].text).toContain("Second page");
  await expect.poll(other.requests).toBe(1);
});

test("a recipe's one approval lets its steps read and follow links among all its sites", async () => {
  const [site, widget, next] = [kit.site(), kit.site(), kit.site()];
  const frame = widget.put("/", `<button onclick="this.after('Confirmed')">Book</button>`);
  const leave = `this.href = '${next.put("/", "Thank you")}'`;
  const url = site.put("/", `<iframe src="${frame}"></iframe><a href="/" onclick="${leave}">Finish</a>`);
  const steps = [
    ["open_page", { url }],
    ["click", { ref: 'button "Book"' }],
    ["wait_for", { text: "Confirmed" }],
    ["click", { ref: 'link "Finish"' }],
    ["wait_for", { text: "Thank you" }],
  ].map(([tool, args]) => ({ tool, arguments: args }));
  await kit.call("save_recipe", { name: "book", steps, sites: [widget.origin, next.origin] });
  await kit.permit();
  const running = kit.inClient(() => asked("tools/call", { name: "recipe_book" }));
  await kit.answer("once");
  expect((await running)._meta["tabwire/outcome"]).toMatchObject({ status: "done", stepCount: 5 });
});
