import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { workingBrowser } from "../support/working";

const kit = workingBrowser();

test("fill judges the field that a redraw left, and takes thousands of lines", async () => {
  const { act, read } =
    await kit.open(`<div id="app"></div><textarea aria-label="Rows" oninput="state.size = value.length"></textarea>
    <script>
      const draw = () => (app.innerHTML = '<input aria-label="Lost" onchange="setTimeout(draw)">' +
        '<input aria-label="Kept" value="' + (state.kept ?? "") + '" onchange="state.kept = value; setTimeout(draw)">' +
        '<input type="checkbox" aria-label="Urgent" onchange="setTimeout(draw)">');
      draw();
    </script>`);
  const fill = (ref, value) => act("fill", { ref, value }).then(({ text }) => text);
  expect(await fill('textbox "Lost"', "a")).toContain("didn't keep");
  expect(await fill('checkbox "Urgent"', true)).toContain("didn't keep");
  expect(await fill('textbox "Kept"', "b")).toMatch(/^Filled in/);
  expect(await fill('textbox "Rows"', "a;b\n".repeat(5000))).toMatch(/^Filled in/);
  expect(await read()).toEqual({ kept: "b", size: 20_000 });
});

test("fill chooses in lists that the page draws, unless the next step does", async () => {
  const { act, read } =
    await kit.open(`<div role="combobox" aria-label="Plan" tabindex="0" onclick="offer(this, 'textContent')">Free</div>
    <input role="combobox" aria-label="Tier" oninput="offer(this, 'value')"><div id="list" role="listbox"></div>
    <script>
      function offer(box, property) {
        list.innerHTML = ["Team plus", "Team", "Solo"].map((label) => '<p role="option">' + label).join("");
        list.onclick = ({ target }) => { state[box.ariaLabel] = box[property] = target.textContent; list.innerHTML = "" };
      }
    </script>`);
  expect((await act("fill", { ref: 'combobox "Plan"', value: "Team" })).text).toContain("is chosen");
  expect((await act("fill", { ref: 'combobox "Tier"', value: "Solo" })).text).toContain("is chosen");
  expect(await read()).toEqual({ Plan: "Team", Tier: "Solo" });
  const steps = [
    { tool: "fill", arguments: { ref: 'combobox "Tier"', value: "Team" } },
    { tool: "click", arguments: { ref: 'option "Team"' } },
  ];
  expect((await act("run_steps", { steps })).isError).toBeUndefined();
  expect((await act("fill", { ref: 'combobox "Plan"', value: "Gold" })).text).toMatch(/no such option.*"Solo"/);
  expect(await read()).toEqual({ Plan: "Team", Tier: "Team" });
});

test("typing follows its own Tab and a code's boxes, and stops at any other move of the focus", async () => {
  const frame = kit.site().put("/", "<input oninput='parent.postMessage(value, `*`)'>");
  const { act, read } = await kit.open(`<input aria-label="Code" oninput="nextElementSibling.focus()"><input><input>
    <input aria-label="Note" oninput="if (value.length === 2) document.querySelector('input').focus()">
    <input aria-label="Last"><iframe src="${frame}"></iframe>
    <script>
      onmessage = ({ data }) => (state.leaked = data);
      values = () => [...document.querySelectorAll("input")].map(({ value }) => value);
    </script>`);
  const type = (name, text) => act("type_text", { ref: `textbox "${name}"`, text }).then((reply) => reply.text);
  expect(await type("Code", "12\t3")).toMatch(/^Typed/);
  expect(await type("Note", "abcd")).toContain("left the field after 2 of the keys");
  expect(await type("Last", "x\tyz")).toContain("after 2 of the keys");
  expect([await read("values"), await read()]).toEqual([["1", "2", "3", "ab", "x"], {}]);
});

test("select all holds in an editor that follows a Mac's keys", async () => {
  const { act, read } = await kit.open(`<div id="letter" contenteditable role="textbox" aria-label="Letter">Old</div>
    <script>
      Object.defineProperty(navigator, "platform", { value: "MacIntel" });
      letter.onkeydown = ({ ctrlKey, key }) => { if (ctrlKey && key === "a") { getSelection().collapse(letter, 0); return false } };
      text = () => letter.textContent;
    </script>`);
  await act("fill", { ref: 'textbox "Letter"', value: "New" });
  expect(await read("text")).toBe("New");
});

test("a drop counts only if the page reads it, a drag keeps to its path, and a wait needs no text", async () => {
  const { act, read } = await kit.open(`<body ondragover="return false" ondrop="return false" style="height: 400px"
      onmousemove="if (event.buttons) state.lowest = Math.max(state.lowest ?? 0, event.y)" onmouseup="state.end = event.x">
    <p ondrop="event.dataTransfer.items[0].webkitGetAsEntry().file(({ name }) => (state.got = name))">Drop here</p>
    <button>Nothing</button>`);
  const upload = (ref) => act("upload_file", { ref, name: "a.txt", base64: btoa("a") });
  expect((await upload('button "Nothing"')).text).toContain("No file was given");
  expect((await upload("Drop here")).text).toMatch(/^Gave/);
  await act("drag", {
    path: [
      { x: 200, y: 100 },
      { x: 250, y: 300 },
      { x: 300, y: 100 },
    ],
  });
  expect(await read()).toEqual({ got: "a.txt", lowest: 300, end: 300 });
  expect((await act("wait_for", { timeout: 0.1 })).text).toBe("Waited 0.1 s.");
});

test("beside a password manager's frame a form is finished by script, and the debugger comes back after", async () => {
  const path = mkdtempSync(join(tmpdir(), "tabwire-test-"));
  onTestFinished(() => rmSync(path, { recursive: true }));
  const web_accessible_resources = [{ resources: ["menu.html"], matches: ["http://*/*"] }];
  writeFileSync(
    join(path, "manifest.json"),
    JSON.stringify({ manifest_version: 3, name: "Keyring", version: "1", web_accessible_resources }),
  );
  writeFileSync(join(path, "menu.html"), "No saved sign-ins");
  const { id } = await kit.browser.cdp.send("Extensions.loadUnpacked", { path });
  const { act, read } = await kit.open(`<form onsubmit="state.sent = mail.value; return false">
    <input id="mail" aria-label="Email"><button>Send</button></form><button onclick="state.isReal = event.isTrusted">Help</button>
    <script>
      const menu = Object.assign(document.createElement("iframe"), { src: "chrome-extension://${id}/menu.html" });
      menu.onload = () => (state.hasMenu = true);
      addEventListener("focusin", ({ target }) => (target === mail ? menu.isConnected || document.body.append(menu) : menu.remove()));
    </script>`);
  const address = `${"pat".repeat(20)}@example.com`;
  expect((await act("type_text", { ref: 'textbox "Email"', text: address })).text).toMatch(/^Typed/);
  await expect.poll(() => read()).toEqual({ hasMenu: true });
  expect((await act("press_key", { key: "Enter" })).text).toMatch(/by script.*password manager/);
  expect((await act("hover", { ref: 'button "Help"' })).text).toContain("password manager");
  await act("click", { ref: 'button "Help"' });
  expect(await read()).toMatchObject({ sent: address, isReal: false });
  await act("click", { ref: 'button "Help"' });
  expect(await read()).toMatchObject({ isReal: true });
});
