import { type ReactNode, useState } from "react";
import { Button } from "./Button";

interface PagedProps<Item> {
  items: readonly Item[];
  pageSize: number;
  children: (item: Item, index: number) => ReactNode;
}

/** Renders a long list a page at a time, so its length can't freeze the screen. */
export function Paged<Item>({ items, pageSize, children }: PagedProps<Item>): ReactNode {
  const [shown, setShown] = useState(pageSize);
  return (
    <>
      {items.slice(0, shown).map(children)}
      {items.length > shown && (
        <Button small variant="quiet" className="self-start font-sans" onClick={() => setShown(shown + pageSize)}>
          Show more ({(items.length - shown).toLocaleString("en")} left)
        </Button>
      )}
    </>
  );
}
