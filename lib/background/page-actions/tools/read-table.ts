import { z } from "zod";
import { getTab } from "../../../data/tabs/documents";
import { HubError } from "../../../shared/calls/errors";
import { isReference } from "../../../shared/protocol/reader";
import type { TableView } from "../../../shared/protocol/tables";
import { MAX_TABLE_ROWS, SCROLL } from "../../../shared/protocol/tables";
import { csvLine, HEADED_CSV, toCsv } from "../../../shared/sheets/csv";
import { countOf, shorten } from "../../../shared/util/format";
import { linkTo, saveFile } from "../../files/store";
import type { ToolContext } from "../../hub/hub";
import type { Target } from "../../hub/source";
import { defineTool, ToolReply } from "../../tools/tool";
import { documentsFrom } from "../engine/frames";
import { inPage, staleReference } from "../engine/in-page";
import { checkCancellation } from "../engine/perform";
import type { ReadingTarget } from "../engine/reading";
import { aimAtReading, whileReading } from "../engine/reading";
import { asPageAction, inDocument } from "../engine/target";
import type { TabWork } from "../engine/work";
import type { Unread } from "../tables/extent";
import { overLimit, unreadBeyond } from "../tables/extent";
import { TableFollower } from "../tables/follow";
import { OPTIONAL_ELEMENT, Ref, TAB } from "./arguments";

const ROWS_SHOWN = 20;
const PREVIEW_LENGTH = 1700;
const ASIDES_SHOWN = 5;
/** How long a table gets to appear, or to fill. */
const APPEAR_MS = 5000;

const Input = z.object({
  ...OPTIONAL_ELEMENT,
  next: Ref.optional().describe(
    'The control that shows more (link "Next", link "2", button "Load more"), or "scroll".',
  ),
  limit: z.int().min(1).max(MAX_TABLE_ROWS).optional(),
  name: z.string().trim().min(1).max(200).optional(),
  ...TAB,
});

/** The page's main table may be in another site's frame, and reading it is then a call on that site. */
async function aimAtMainTable(top: ReadingTarget, context: ToolContext): Promise<ReadingTarget> {
  const documents = top.load ? [] : await documentsFrom(top, context);
  if (documents.length < 2) return top;
  const sizes = await Promise.all(documents.map((document) => inPage(document, "tableSize").catch(() => 0)));
  return { ...top, ...inDocument(top, documents[sizes.indexOf(Math.max(...sizes))] ?? top) };
}

async function firstView(work: TabWork, aim: ReadingTarget, limit: number): Promise<TableView> {
  const wanted = { ref: aim.part() };
  const startedAt = Date.now();
  for (;;) {
    const view = await work.ask(aim, "table", wanted, limit);
    // An empty table that shows no sign of loading is most likely just empty.
    const patienceMs = view && !view.isLoading ? APPEAR_MS / 4 : APPEAR_MS;
    const isLate = Date.now() - startedAt > patienceMs;
    if (view && (view.rows.length || isLate)) return view;
    if (isLate) {
      const missing = `There is no table, grid or list of cards ${wanted.ref ? "there" : "on the page"}.`;
      throw new HubError("element_not_found", `${missing} Call take_snapshot to see what is.`, { message: missing });
    }
    await work.pause(150);
  }
}

function previewOf(columns: string[], rows: string[][]): string[] {
  const lines = [shorten(csvLine(columns), PREVIEW_LENGTH / 2)];
  for (const row of rows.slice(0, ROWS_SHOWN)) {
    const line = shorten(csvLine(row), PREVIEW_LENGTH / 2);
    if (lines.join("\n").length + line.length > PREVIEW_LENGTH) break;
    lines.push(line);
  }
  const count = lines.length - 1;
  return [count < rows.length ? `Its first ${countOf(count, "row")}:` : "Its rows:", ...lines];
}

function wordUnread({ why, next }: Unread): string {
  return `This is NOT the whole table. ${why}${next ? ` To go on, give next: ${next}` : ""}`;
}

export const readTable = defineTool({
  name: "read_table",
  description:
    "Saves a table, grid or list of cards as a CSV file, and gives its first rows. By default the page's main one. With next, it reads on to the end.",
  input: Input,
  async aim({ ref, near, next, tabId }, context) {
    const found = await aimAtReading("read_table", { ref, near, tabId }, context);
    const aim = ref ? found : await aimAtMainTable(found, context);
    if (!next) return aim;
    const element = isReference(next) && !aim.load ? (await inPage(aim, "describe", next, "none"))?.element : next;
    if (!element) throw staleReference(next);
    const act = next === SCROLL ? { verb: "Scroll through a table" } : { verb: "Read a table's pages with", element };
    // A recipe finds the control by its name alone, as the one closest to the table.
    const locatorOf: Target["locatorOf"] = async (given) =>
      given === next ? { ref: element } : inPage(aim, "locator", given).catch(() => null);
    return asPageAction({ ...aim, act, locatorOf });
  },
  async run({ next, limit = MAX_TABLE_ROWS, name }, context, aim) {
    if (next) await checkCancellation(aim);
    const attaches = !!next || !(await getTab(aim.tabId))?.active;
    const [pages, unread] = await whileReading(aim, context, attaches, async (work) => {
      const first = await firstView(work, aim, limit);
      const follower = new TableFollower(first, limit, aim, work, context);
      if (first.rows.length > limit) return [follower.pages, overLimit(limit)] as const;
      const stopped = next ? await follower.follow(next) : unreadBeyond(first, first, first.rows.length);
      return [follower.pages, stopped] as const;
    });

    const { columns, rows } = pages.toSheet(limit);
    const file = await saveFile(context, {
      name: `${(name ?? pages.first.name).replace(/\.csv$/i, "") || "Table"}.csv`,
      mimeType: "text/csv",
      blob: new Blob([toCsv(columns, rows)], { type: HEADED_CSV }),
      origins: [aim.origin],
    });
    const read = `Read ${unread || rows.length < 2 ? "" : "all "}${countOf(rows.length, "row")}`;
    const asides = pages.asides.slice(0, ASIDES_SHOWN).map((text) => JSON.stringify(shorten(text, 100)));
    const lines = [
      `${read} into the file ${JSON.stringify(file.name)}.`,
      ...(unread ? [wordUnread(unread)] : []),
      ...(asides.length
        ? [
            `Left out, as totals or headings: ${asides.join(", ")}${pages.asides.length > ASIDES_SHOWN ? " and more" : ""}`,
          ]
        : []),
      ...previewOf(columns, rows),
    ];
    const structuredContent = {
      file: file.name,
      columns,
      rowCount: rows.length,
      rows: rows.slice(0, ROWS_SHOWN).map((row) => Object.fromEntries(columns.map((key, at) => [key, row[at]]))),
      complete: !unread,
    };
    const content = [{ type: "text", text: lines.join("\n") }, linkTo(file)];
    const summary = `${read} of ${pages.first.name || "a table"}${unread ? ", which has more" : ""}`;
    return new ToolReply({ content, structuredContent }, summary, { status: "done", unread });
  },
});
