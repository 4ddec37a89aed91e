/** A library whose search form leads to a page of results. `form` replaces its fields. */
export function library(site, form = `<label>Title <input name="title"></label><button>Search</button>`) {
  site.put(
    "/results",
    `<title>Results</title><main><h1>Results</h1><p></p></main>
    <script>document.querySelector("p").textContent = "Found " + [...new URLSearchParams(location.search).values()].join(", ")</script>`,
  );
  return site.put("/", `<title>Library</title><form action="/results">${form}</form>`);
}

export const findBook = (url, more = []) => ({
  name: "find_book",
  description: "Searches the library",
  inputSchema: { type: "object", properties: { title: { type: "string" } }, required: ["title"] },
  steps: [
    { tool: "open_page", arguments: { url } },
    { tool: "fill", arguments: { ref: 'textbox "Title"', value: "{{input.title}}" } },
    { tool: "click", arguments: { ref: 'button "Search"' } },
    { tool: "read_page", arguments: {} },
    ...more,
  ],
});

export const storedRecipes = (page) =>
  page.evaluate(async () => (await chrome.storage.local.get("recipes")).recipes?.data ?? []);

/** Opens a page beside the real side panel, and starts to record it. */
export async function recordingOn(kit, url) {
  const panel = await kit.sidePanel();
  const page = await kit.browser.open(url);
  await page.bringToFront();
  await panel.page.getByRole("tab", { name: "Recipes" }).click();
  await panel.button("Record a recipe").click();
  await panel.button("Stop recording").waitFor();
  return { panel, page };
}
