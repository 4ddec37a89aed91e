import { showDemoBar } from "../common/demo-bar";
import { attempt, byId, element, field, valuesOf } from "../common/dom";
import {
  addSupplier,
  CATEGORIES,
  COLUMNS,
  csvOf,
  findSuppliers,
  NewSupplier,
  type Supplier,
  stored,
} from "./suppliers";

const PAGE_SIZE = 10;

// As in most back offices, the search and the page are in the address, and each loads a new document.
const address = new URLSearchParams(location.search);
const query = address.get("q") ?? "";
const form = byId<HTMLFormElement>("add");

const supplierRow = (supplier: Supplier): HTMLElement =>
  element("tr", {}, ...COLUMNS.map(([, key]) => element("td", {}, String(supplier[key]))));

const pageLink = (label: string, page: number): HTMLElement =>
  element("a", { href: `/?${new URLSearchParams({ q: query, page: String(page) })}` }, label);

function draw(): void {
  const found = findSuppliers(query);
  const lastPage = Math.ceil(found.length / PAGE_SIZE);
  const page = Math.max(1, Math.min(lastPage, Number.parseInt(address.get("page") ?? "", 10) || 1));
  const start = (page - 1) * PAGE_SIZE;
  const shown = found.slice(start, start + PAGE_SIZE);
  byId("suppliers").replaceChildren(...shown.map(supplierRow));
  byId("count").textContent = found.length
    ? `Showing ${start + 1} to ${start + shown.length} of ${found.length}`
    : "No supplier matches. Try fewer words.";
  byId("pages").replaceChildren(
    page > 1 ? pageLink("Previous", page - 1) : "",
    page < lastPage ? pageLink("Next", page + 1) : "",
  );
}

function add(): void {
  byId("added").textContent = "";
  const { data, error } = NewSupplier.safeParse(valuesOf(form));
  if (!data) throw new Error(error.issues.map(({ message }) => message).join("\n"));
  const { company, code } = addSupplier(data);
  form.reset();
  byId("added").textContent = `Supplier added: ${company} has the code ${code}.`;
}

function exportCsv(): void {
  // Excel reads UTF-8 only after a byte order mark.
  const file = new Blob(["\uFEFF", csvOf(findSuppliers(query))], { type: "text/csv" });
  element("a", { href: URL.createObjectURL(file), download: "suppliers.csv" }).click();
}

byId("headings").append(...COLUMNS.map(([heading]) => element("th", { scope: "col" }, heading)));
byId("category").append(...CATEGORIES.map((category) => element("option", {}, category)));
field(byId<HTMLFormElement>("search"), "q").value = query;
byId("export").addEventListener("click", exportCsv);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(byId("problem"), add);
});
stored.watch(draw);
showDemoBar("press “Record a recipe” under Recipes and add a supplier");
