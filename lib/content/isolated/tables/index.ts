import { isReference, type ReaderHost } from "../../../shared/protocol/reader";
import type { TableIdentity, TableReader, TableRow, TableView } from "../../../shared/protocol/tables";
import { ancestorsOf } from "../reader/geometry";
import { candidates, identityOf, largest, nameOfTable, readDrawn, tableAt, tableLike } from "./choose";
import { type Drawn, isGrid, rowsIn } from "./grid";
import { distanceFrom, isLoadingRow, isSwitchedOff, readPager } from "./pager";
import { canScrollSideways, hasRoomForMore, Sweep } from "./sweep";

/** Between two such stretches, the worker reports progress and may stop. */
const SCROLLING_MS = 400;

const host: ReaderHost = globalThis;
let chosen: { root: HTMLElement; identity: TableIdentity; others: HTMLElement[]; drawn: Drawn } | undefined;
let sweep: Sweep | undefined;

function need<Value>(value: Value | undefined): Value {
  if (!value) throw new Error("No table is being read.");
  return value;
}

const plain = (rows: TableRow[]): TableRow[] => rows.map(({ cells, links }) => ({ cells, links }));

function viewOf(drawn: Drawn): TableView {
  const { root, identity, others } = need(chosen);
  const { columns, rows, asides, total } = drawn;
  const { pager, isLoading } = readPager(root, drawn, others);
  const lacksRows = total === -1 || (!pager.next && !pager.position && (total ?? 0) > rows.length);
  return {
    name: nameOfTable(root),
    identity,
    columns,
    rows: plain(rows),
    asides: asides.map(({ text }) => text),
    pager,
    total: total === -1 ? undefined : total,
    hasUndrawn: lacksRows || (!!drawn.lacksColumns && canScrollSideways(drawn)) || hasRoomForMore(root, drawn),
    isLoading: isLoading || rows.some(({ cells }) => isLoadingRow(Object.values(cells).join(""))),
  };
}

const reader: TableReader = {
  tableSize: () => largest(candidates())?.size ?? 0,

  table({ ref, like }, limit) {
    const all = candidates();
    const element = ref ? host.tabwireReader?.element?.(ref) : undefined;
    const kept = chosen?.root.checkVisibility() && chosen.identity.shape === like?.shape ? chosen.root : undefined;
    let root = ref ? element && tableAt(element, all) : largest(all)?.root;
    if (like) root = tableLike(like, all) ?? (kept && !readDrawn(kept, 0).rows.length ? kept : undefined);
    if (!root) return null;
    const around = ancestorsOf(root);
    // A table of one row is a bar of controls, as phpMyAdmin's pager is.
    const others = all
      .map((one) => one.root)
      .filter((other) => isGrid(other) && !around.includes(other) && rowsIn(other).length > 1);
    chosen = { root, others, identity: like ?? identityOf(root, all), drawn: readDrawn(root, limit) };
    return viewOf(chosen.drawn);
  },

  async scrollTable(isStart, isFetching) {
    const { root, others, identity } = need(chosen);
    if (isStart) {
      sweep = new Sweep(root);
      await sweep.start();
    }
    const current = need(sweep);
    const isLoading = (): boolean => readPager(current.root, current.drawn, others).isLoading;
    const until = Date.now() + SCROLLING_MS;
    do {
      // Some pages draw the whole table anew at each scroll.
      if (!current.root.isConnected) current.root = need(tableLike(identity, candidates()));
      await current.step(() => isFetching || isLoading());
    } while (Date.now() < until && !current.hasAll);
    need(chosen).root = current.root;
    const idleMs = Date.now() - Math.max(current.grewAt, current.movedAt);
    return { count: current.count, idleMs, isLoading: isLoading(), hasAll: current.hasAll };
  },

  scrolledTable(limit) {
    const { drawn, columns, rows, asides, hasGaps } = need(sweep);
    const read = { columns, rows: plain(rows.slice(0, limit + 1)), hasUndrawn: hasGaps };
    return { ...viewOf(drawn), ...read, asides: [...asides].filter((text) => !isLoadingRow(text)) };
  },

  nextControl(wanted) {
    const { root, drawn } = need(chosen);
    const found = isReference(wanted) ? { ref: wanted } : need(host.tabwireReader?.find)(wanted);
    // Twins without a name may do anything. Those with one are the pagers above and below, or another table's.
    const twins = "refs" in found && !/^[a-z]+( "")?$/.test(wanted) ? found.refs : [];
    const rows = new Set(drawn.rows.map(({ element }) => element));
    const distance = distanceFrom(root);
    const toOthers = need(chosen).others.map(distanceFrom);
    const [closest] = ("ref" in found ? [found.ref] : twins)
      .flatMap((ref) => {
        const element = host.tabwireReader?.element?.(ref);
        return element && !ancestorsOf(element).some((box) => rows.has(box)) ? { ref, element } : [];
      })
      .filter(
        ({ element }) => isReference(wanted) || toOthers.every((other) => other(element) + 40 >= distance(element)),
      )
      .sort((one, other) => distance(one.element) - distance(other.element));
    return closest ? { ref: closest.ref, isDisabled: isSwitchedOff(closest.element) } : null;
  },
};

export function installTableReader(): void {
  host.tabwireReader = { ...reader, ...host.tabwireReader };
}
