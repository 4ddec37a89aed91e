import { expect, test, vi } from "vitest";
import { LOCKED, pdfOf, SCAN, textAt, workbookOf } from "../../unit/support/documents";
import { workingBrowser } from "../support/working";

const kit = workingBrowser();

const saying = (text) => pdfOf([textAt(40, 700, text)]);

/** Serves a PDF that Chrome may not cache, and notes how it was asked for. */
function servePdf(site, path, bytes, asked = []) {
  return site.serve(path, (response, request) => {
    asked.push(request.method);
    response.writeHead(200, { "content-type": "application/pdf", "cache-control": "no-store" }).end(bytes);
  });
}

async function loadedTabAt(url) {
  const find = () => kit.inClient((address) => chrome.tabs.query({ url: `${address}*`, status: "complete" }), url);
  return (await vi.waitUntil(async () => (await find())[0], 20_000)).id;
}

async function readInTab(url) {
  const tab = await kit.open("<p>Start");
  await tab.act("navigate_page", { url });
  return { ...tab, first: await tab.act("read_page") };
}

test("a PDF in a tab is read by page with its columns apart, a scan comes as a picture, and the file is kept", async () => {
  const invoice = textAt(40, 700, "Tea") + textAt(200, 700, "12") + textAt(230, 700, "480.00");
  const terms = Array.from({ length: 70 }, (_, line) => textAt(20, 780 - line * 11, "Terms ".repeat(18))).join("");
  const bytes = pdfOf([invoice, SCAN, terms, terms, textAt(40, 700, "The end")]);
  const { first, act } = await readInTab(servePdf(kit.site(), "/March%20bill.pdf", bytes));
  expect(first.text).toMatch(/Page 1 of 5 ---\nTea {3,}12 {3,}480\.00\n/);
  expect(first.text).toContain("no text, and may be a scan. Ask for page 2");
  expect(first.text).toContain("Ask for page 4 to go on");
  expect((await act("read_page", { page: 4 })).text).toContain("Page 5 of 5 ---\nThe end");
  expect((await act("read_page", { page: 6 })).text).toContain("The last page is 5");

  const scan = await kit.call("read_file", { name: "March bill.pdf", page: 2 });
  const redAtCentre = async (base64) => {
    const pen = new OffscreenCanvas(9, 9).getContext("2d");
    pen.drawImage(await createImageBitmap(new Blob([Uint8Array.fromBase64(base64)])), 0, 0, 9, 9);
    return pen.getImageData(4, 4, 1, 1).data[0];
  };
  expect(await kit.inClient(redAtCentre, scan.content[1].data)).toBeLessThan(20);
  await vi.waitUntil(async () => !(await kit.inClient(() => chrome.offscreen.hasDocument())), 10_000);
});

test("a PDF with a password, a damaged one and an oversized one each say so", async () => {
  const site = kit.site();
  const reasons = {
    "has a password": pdfOf([textAt(40, 700, "Secret")], LOCKED),
    "is not a PDF, or is damaged": "%PDF-1.7\nno more",
    "over the limit of 50.0 MB": Buffer.concat([saying("Large"), Buffer.alloc(50 * 2 ** 20, " ")]),
  };
  for (const [reason, bytes] of Object.entries(reasons)) {
    const { first } = await readInTab(servePdf(site, `/${reason.length}.pdf`, bytes));
    expect(first).toMatchObject({ isError: true, text: expect.stringContaining(reason) });
  }
});

test.each([
  ["post", "_self"],
  ["get", "_self"],
  ["post", "_blank"],
  ["get", "_blank"],
  ["post", "below"],
])("a PDF that a %s form opened in %s is read with no second request", async (method, target) => {
  const [site, asked] = [kit.site(), []];
  const url = servePdf(site, "/receipt", saying("Paid 4711"), asked);
  const form = `<form method="${method}" action="${url}" target="${target}"><button>Pay</button></form>`;
  const { act, tabId } = await kit.open(`${form}<iframe name="below"></iframe>`, site);
  await act("click", { ref: 'button "Pay"' });
  const shownIn = target === "below" ? tabId : await loadedTabAt(url);
  expect((await kit.call("read_page", { tabId: shownIn })).text).toContain("Paid 4711");
  expect(asked).toEqual([method.toUpperCase()]);
});

test("a PDF that a link or open_page opened in a new tab is read from its file, though it can't be cached", async () => {
  const site = kit.site();
  const { tabId } = await kit.open(
    `<a href="${servePdf(site, "/a.pdf", saying("Linked"))}" target="_blank">Bill</a>`,
    site,
  );
  // As the person's own click, since the click tool leaves such a link to open_page.
  await kit.inClient(async (id) => {
    await chrome.tabs.update(id, { active: true });
    await chrome.debugger.attach({ tabId: id }, "1.3");
    await chrome.debugger.sendCommand({ tabId: id }, "Runtime.evaluate", {
      expression: "document.links[0].click()",
      userGesture: true,
    });
    await chrome.debugger.detach({ tabId: id });
  }, tabId);
  await kit.call("open_page", { url: servePdf(site, "/b.pdf", saying("Opened")) });
  for (const [name, text] of Object.entries({ a: "Linked", b: "Opened" })) {
    const id = await loadedTabAt(`${site.origin}/${name}.pdf`);
    expect((await kit.call("read_page", { tabId: id })).text).toContain(`Page 1 of 1 ---\n${text}`);
  }
});

test("embedded PDFs follow the page's own text, but another site's only for a client that may read there", async () => {
  const [site, other] = [kit.site(), kit.site()];
  const { act, ask, tabId } = await kit.open(
    `<h1>Bills</h1><embed src="${servePdf(site, "/own", saying("Own 1"))}">
    <object data="${servePdf(site, "/locked", pdfOf([""], LOCKED))}"></object>
    <iframe src="${servePdf(other, "/other.pdf", saying("Other 2"))}"></iframe>`,
    site,
  );
  const readAll = async () => (await act("read_page")).text;
  for (const part of ["# Bills", "Page 1 of 1 ---\nOwn 1", "locked.pdf has a password", "Page 1 of 1 ---\nOther 2"])
    await expect.poll(readAll, { timeout: 20_000 }).toContain(part);
  await kit.permit();
  await kit.inClient((id) => chrome.tabs.update(id, { active: true }), tabId);
  const { text } = await ask("read_page");
  expect(text).toContain("Own 1");
  expect(text).toContain(`embeds a PDF from ${other.origin}`);
  expect(text).not.toContain("Other 2");
});

test("a downloaded workbook or CSV is read by name, and what is open about it is asked", async () => {
  const site = kit.site();
  const sheets = { North: [["Code"], [[123, 1]]], South: [["Due"], [[45366, 2]]] };
  const files = {
    "q.xlsx": workbookOf(sheets, { formats: ["00000", 14] }),
    "n.csv": Buffer.from("Name\nZoë", "latin1"),
  };
  const links = Object.entries(files).map(([name, bytes]) => {
    const url = site.serve(`/${name}`, (response) =>
      response.writeHead(200, { "content-disposition": "attachment" }).end(bytes),
    );
    return `<a href="${url}">${name}</a>`;
  });
  const { act } = await kit.open(links.join(" "), site);
  for (const name of Object.keys(files)) await act("click", { ref: `link "${name}"` });
  expect((await kit.call("read_file", { name: "q.xlsx" })).text).toBe(
    '--- Sheet "North" ---\nCode\n00123\n--- Sheet "South" ---\nDue\n2024-03-15',
  );
  expect((await kit.call("show_table", { scene_id: "q", file: "q.xlsx" })).text).toContain("Which sheet of q.xlsx");
  expect((await kit.call("read_file", { name: "n.csv" })).text).toContain('windows-1252: "Zoë"');
  expect((await kit.call("read_file", { name: "n.csv", encoding: "windows-1252" })).text).toBe("Name\nZoë");
});
