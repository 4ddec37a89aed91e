import { registers, tool } from "../tests/browser/support/site";

const FORM = '<form method="post"><label>Name <input name="name"></label><button>Add</button></form>';
const ADD = tool(
  "add",
  `async ({ name }) => {
    const answer = await (await fetch("/add", { method: "POST", body: new URLSearchParams({ name }) }).catch(() => new Promise(() => {}))).text();
    if (answer.includes("error")) throw new Error("That name is refused.");
  }`,
  "inputSchema: { type: 'object', properties: { name: { type: 'string' } } }",
);

/** A site that keeps the names that it is sent, but for those with a "!". Its form is at `url`, and its front page has a tool. */
export function serveRegister(site, head = "") {
  const saved = [];
  const url = site.serve("/add", async (response, request) => {
    const body = await request.toArray().catch(() => []);
    const name = new URLSearchParams(String(Buffer.concat(body))).get("name");
    const isRefused = name?.includes("!");
    if (name && !isRefused) saved.push(name);
    const notice = isRefused ? '<p class="error">That name is refused.</p>' : "<p>It was added.</p>";
    response.writeHead(200, { "content-type": "text/html" }).end(`<!doctype html>${head}${name ? notice : ""}${FORM}`);
  });
  return { url, saved, front: site.put("/", registers(ADD)) };
}

export const addRecipe = (url) => ({
  name: "add",
  inputSchema: { type: "object", properties: { name: { type: "string" } }, required: ["name"] },
  steps: [
    { tool: "open_page", arguments: { url } },
    { tool: "fill", arguments: { ref: 'textbox "Name"', value: "{{input.name}}" } },
    { tool: "click", arguments: { ref: 'button "Add"' } },
  ],
});
