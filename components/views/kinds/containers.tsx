import { ChevronRight } from "lucide-react";
import { type ReactNode, useContext, useId, useState } from "react";
import { allOf, type Element } from "../../../lib/data/views/elements";
import { shorten } from "../../../lib/shared/util/format";
import { TabPanel, Tabs } from "../../ui/Tabs";
import { DifferencesContext, type KindProps } from "./context";
import { Caption } from "./plain";

const LAYOUTS = {
  column: "flex flex-col gap-3",
  // Aligned at the top, a row's buttons stay put when a menu or a tooltip opens.
  row: "flex flex-wrap items-end gap-2 has-aria-expanded:items-start *:not-data-[kind=button]:flex-[1_1_8rem] *:data-[kind=metric]:min-w-auto",
  // A tile is at least as wide as its number.
  tiles: "flex flex-wrap gap-2 *:min-w-auto! *:flex-[1_1_8rem]",
  grid: "grid grid-cols-[repeat(auto-fit,minmax(min(18rem,100%),1fr))] gap-3",
};

/** When versions are compared, a closed container shows that it holds a difference. */
function useMarked(): (label: string, inside: Element[]) => string {
  const differences = useContext(DifferencesContext);
  return (label, inside) => (allOf(inside).some(({ id }) => differences.has(id)) ? `${label} (differs)` : label);
}

export function GroupKind({ element: { label, layout = "column", children }, show }: KindProps<"group">): ReactNode {
  const areTiles = layout === "grid" && children.every(({ kind }) => kind === "metric");
  return (
    <>
      <Caption label={label} />
      <div className={LAYOUTS[areTiles ? "tiles" : layout]}>{children.map(show)}</div>
    </>
  );
}

export function TabsKind({ element: { label = "Sections", children }, show }: KindProps<"tabs">): ReactNode {
  const group = useId();
  const marked = useMarked();
  const [chosen, choose] = useState<string>();
  // An element's ID may hold spaces, which an ARIA reference can't.
  const tabs = children.map((child) => ({
    id: encodeURIComponent(child.id.toWellFormed()),
    label: marked(shorten(("label" in child && child.label) || child.id, 40), [child]),
    child,
  }));
  const selected = tabs.find(({ id }) => id === chosen) ?? tabs[0];
  if (!selected) return null;
  const { id, child } = selected;
  return (
    <>
      <div className="overflow-x-auto border-b p-1">
        <Tabs group={group} label={label} tabs={tabs} selected={id} onSelect={choose} />
      </div>
      <TabPanel group={group} id={id} className="pt-1">
        {show(child.kind === "group" ? { ...child, label: undefined } : child)}
      </TabPanel>
    </>
  );
}

export function CollapsibleKind({
  element: { label, open = false, children },
  show,
}: KindProps<"collapsible">): ReactNode {
  const marked = useMarked();
  // The person's choice holds until the client changes `open`.
  const [choice, setChoice] = useState({ over: open, isOpen: open });
  if (choice.over !== open) setChoice({ over: open, isOpen: open });
  const { isOpen } = choice;
  return (
    <div className="rounded-lg border">
      <button
        type="button"
        aria-expanded={isOpen}
        className="flex min-h-8 w-full items-center gap-1.5 rounded-lg px-2 py-1 text-left font-medium hover:bg-hover"
        onClick={() => setChoice({ over: open, isOpen: !isOpen })}
      >
        <ChevronRight className={isOpen ? "rotate-90" : ""} />
        {marked(label, children)}
      </button>
      {isOpen && <div className={`p-2 ${LAYOUTS.column}`}>{children.map(show)}</div>}
    </div>
  );
}
