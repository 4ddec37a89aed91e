// ==UserScript==
// @name         Reading Room tools
// @match        http://library.localhost/*
// @version      1
// @description  Search the demo library and borrow its books
// ==/UserScript==

const textIn = (parent, selector) => parent.querySelector(selector).textContent;
const loans = () => [...document.querySelectorAll("#loans .title")].map((title) => title.textContent);

/** Uses the page's own form, so the person sees what the agent sees. */
function search(query) {
  const form = document.getElementById("search");
  form.elements.query.value = query;
  form.requestSubmit();
  return [...document.querySelectorAll("#books li")];
}

document.modelContext.registerTool({
  name: "search_books",
  title: "Search books",
  description: "Finds books by title, author or subject, and says which the person has borrowed.",
  inputSchema: {
    type: "object",
    properties: { query: { type: "string", description: "Words to look for. Leave it out for every book." } },
  },
  annotations: { readOnlyHint: true },
  execute: ({ query = "" }) =>
    search(query).map((row) => ({
      title: textIn(row, ".title"),
      about: textIn(row, ".about"),
      borrowed: textIn(row, "button") === "Return",
    })),
});

document.modelContext.registerTool({
  name: "borrow_book",
  title: "Borrow a book",
  description: "Borrows a book, and gives the titles now on loan.",
  inputSchema: {
    type: "object",
    properties: { title: { type: "string", description: "The exact title, from search_books." } },
    required: ["title"],
  },
  execute({ title }) {
    if (loans().includes(title)) throw new Error(`${title} is on loan to you already.`);
    const row = search(title).find((found) => textIn(found, ".title") === title);
    if (!row) throw new Error(`There is no book called ${title}. Take a title from search_books.`);
    row.querySelector("button").click();
    const problem = textIn(document, "#problem");
    if (problem) throw new Error(problem);
    return { loans: loans() };
  },
});
