import { defaultRangeExtractor, type Range, useVirtualizer } from "@tanstack/react-virtual";
import {
  type ComponentProps,
  type ComponentType,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  type Ref,
  useCallback,
  useEffect,
  useImperativeHandle,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { flushSync } from "react-dom";
import { type Branching, rowsOf, type TreeRow } from "../../lib/screens/client/tree-rows";

/** How far Page Up and Page Down move. */
const PAGE_REM = 30;

export interface RowProps<Node> extends ComponentProps<"button"> {
  row: TreeRow<Node>;
  isSelected: boolean;
}

/** What differs between the side panel's tools and the inspector's. */
export interface TreeLayout<Node> {
  role: "list" | "tree";
  label: string;
  rowRem: number;
  /** Renders a button with the props that it is given. A click on its `data-toggle` part only opens or closes it. */
  Row: ComponentType<RowProps<Node>>;
  /** Tabwire's own tools are always there, so they start closed and leave the room to the sites'. */
  isBuiltIn(node: Node): boolean;
  /** A click selects a node that has details, and opens or closes any other. */
  hasDetails(node: Node): boolean;
}

export interface ToolTreeHandle {
  /** Focuses the row with this key, or else the one that had the focus last. */
  focus(key?: string): void;
}

interface ToolTreeProps<Node> {
  layout: TreeLayout<Node>;
  tree: Node[];
  /** The search that `tree` came from. A new one opens every row and starts from the top. */
  query: string;
  /** The selected node, after any above it that must open to show it. */
  selectedPath: { key: string }[];
  /** Whenever this number changes, the selected row scrolls into view. */
  visits?: number;
  onSelect(node: Node): void;
  ref: Ref<ToolTreeHandle>;
}

/** Sources and what they offer. Only the rows in view exist. It is one tab stop, and the arrows move within it. */
export function ToolTree<Node extends Branching<Node>>(props: ToolTreeProps<Node>): ReactNode {
  const { layout, tree, query, selectedPath, visits, onSelect, ref } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const hasFocus = useRef(false);
  const selectedKey = selectedPath.at(-1)?.key;
  const [opened, setOpened] = useState(new Map<string, boolean>());
  const [activeKey, setActiveKey] = useState(selectedKey);
  const [seen, setSeen] = useState({ query, visits });
  if (seen.query !== query || seen.visits !== visits) {
    const isNewSearch = seen.query !== query;
    const next = new Map(isNewSearch ? [] : opened);
    for (const { key } of selectedPath) next.set(key, true);
    setSeen({ query, visits });
    setOpened(next);
    setActiveKey(isNewSearch ? undefined : selectedKey);
  }

  const rows = useMemo(
    () => rowsOf(tree, (node) => opened.get(node.key) ?? (query.trim() !== "" || !layout.isBuiltIn(node))),
    [tree, opened, query, layout],
  );
  const activeIndex = rows.findIndex(({ node }) => node.key === activeKey);
  const active = Math.max(0, activeIndex);
  const [remPx] = useState(() => Number.parseFloat(getComputedStyle(document.documentElement).fontSize));
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => layout.rowRem * remPx,
    overscan: 8,
    // The active row stays in the document when it scrolls out of view, so that it can keep the focus.
    rangeExtractor: useCallback(
      (range: Range) => [...new Set([...defaultRangeExtractor(range), active])].sort((a, b) => a - b),
      [active],
    ),
  });

  const activeButton = () => scroller.current?.querySelector<HTMLElement>("[tabindex='0']");
  // biome-ignore lint/correctness/useExhaustiveDependencies: a search or a visit scrolls, never a change of the list
  useEffect(() => {
    activeButton()?.scrollIntoView({ block: "nearest" });
  }, [seen]);
  // The focused row goes when its page reloads, and the keyboard must stay in the list.
  useLayoutEffect(() => {
    if (hasFocus.current && document.activeElement === document.body) activeButton()?.focus({ preventScroll: true });
  });
  function focus(key = activeKey): void {
    flushSync(() => setActiveKey(key));
    activeButton()?.focus();
  }
  useImperativeHandle(ref, () => ({ focus }));

  const toggle = ({ node, open }: TreeRow<Node>): void => setOpened(new Map(opened).set(node.key, !open));
  function onClick({ target }: MouseEvent, row: TreeRow<Node>): void {
    const isOnToggle = (target as Element).closest("[data-toggle]");
    if (isOnToggle || !layout.hasDetails(row.node)) toggle(row);
    else onSelect(row.node);
  }
  function onKeyDown(event: KeyboardEvent, row: TreeRow<Node>): void {
    const move = (by: number): void => focus(rows[Math.min(rows.length - 1, Math.max(0, active + by))]?.node.key);
    const page = Math.round(PAGE_REM / layout.rowRem);
    const actions: Record<string, () => void> = {
      ArrowDown: () => move(1),
      ArrowUp: () => move(-1),
      PageDown: () => move(page),
      PageUp: () => move(-page),
      End: () => move(rows.length),
      Home: () => move(-rows.length),
      ArrowRight: () => (row.open === false ? toggle(row) : move(row.open ? 1 : 0)),
      ArrowLeft: () => (row.open ? toggle(row) : focus(row.parentKey)),
    };
    const action = actions[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  return (
    <div ref={scroller} className="min-h-0 flex-1 overflow-y-auto px-2 pb-2">
      <ul
        role={layout.role}
        aria-label={layout.label}
        className="relative"
        style={{ height: virtualizer.getTotalSize() }}
      >
        {virtualizer.getVirtualItems().map(({ index, start, size }) => {
          const row = rows[index];
          if (!row) return null;
          const { key } = row.node;
          // In a tree the button is the item, and states its own position.
          const item =
            layout.role === "tree" ? { role: "none" } : { "aria-posinset": index + 1, "aria-setsize": rows.length };
          return (
            <li key={key} {...item} className="absolute inset-x-0 py-px" style={{ top: start, height: size }}>
              <layout.Row
                row={row}
                isSelected={key === selectedKey}
                aria-expanded={row.open}
                tabIndex={index === active ? 0 : -1}
                onFocus={() => {
                  hasFocus.current = true;
                  setActiveKey(key);
                }}
                onBlur={() => {
                  hasFocus.current = false;
                }}
                onClick={(event) => onClick(event, row)}
                onKeyDown={(event) => onKeyDown(event, row)}
              />
            </li>
          );
        })}
      </ul>
    </div>
  );
}
