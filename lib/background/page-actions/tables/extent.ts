import type { Outcome } from "../../../shared/calls/outcome";
import type { TableView } from "../../../shared/protocol/tables";
import { SCROLL } from "../../../shared/protocol/tables";
import { countOf } from "../../../shared/util/format";

/** Why rows are missing. */
export type Unread = NonNullable<Outcome["unread"]>;

const shown = (count: number): string => count.toLocaleString("en");

export const overLimit = (limit: number): Unread => ({
  why: `It has more than the limit of ${countOf(limit, "row")}.`,
});

export const NOT_FROM_START: Unread = { why: "It didn't start on its first page." };

export const totalOf = ({ total = 0, pager }: TableView): number => Math.max(total, pager.total ?? 0);

/** What the first and the last page that were read say of rows beyond the `count` that were. */
export function unreadBeyond(first: TableView, last: TableView, count: number): Unread | undefined {
  const { pager, hasUndrawn, isLoading } = last;
  const total = totalOf(last);
  const next = hasUndrawn && !pager.next ? SCROLL : pager.next;
  if (first.pager.isFirst === false) return NOT_FROM_START;
  if (total > count) return { why: `The page says that it has ${shown(total)} rows.`, next };
  if (pager.next || pager.isLast === false) return { why: "The page has more of it to show.", next };
  if (hasUndrawn) return { why: "The page draws only the part that is scrolled into view.", next };
  if (first === last && pager.back && !pager.isFirst) return { why: "It has an earlier page." };
  return isLoading && total !== count ? { why: "The page was still loading rows.", next: SCROLL } : undefined;
}
