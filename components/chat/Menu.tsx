import { Bookmark } from "lucide-react";
import { type ReactNode, useEffect, useMemo } from "react";
import { permissions } from "../../lib/data/policy/permissions";
import { type MenuItem, menuItems, searchMenu, type Trigger } from "../../lib/screens/chat/composer/menu";
import { savedPrompts } from "../../lib/screens/chat/settings/saved-prompts";
import { entriesOf } from "../../lib/screens/client/entries";
import { personHub } from "../../lib/screens/client/person";
import { openTabs } from "../../lib/screens/client/tabs";
import { shorten } from "../../lib/shared/util/format";
import { Badge } from "../ui/Badge";
import { useStore } from "../ui/hooks";
import { SiteIcon } from "../ui/SiteIcon";

export const MENU_ID = "chat-menu";
export const FLOATING = "absolute inset-x-0 bottom-full z-10 mb-1.5 rounded-xl border bg-surface shadow-lg";

export function useMenuItems(trigger: Trigger | undefined): MenuItem[] {
  const lists = useStore(personHub());
  const tabs = useStore(openTabs());
  const saved = useStore(savedPrompts).value;
  const rules = useStore(permissions);
  const { sign, query = "" } = trigger ?? {};
  // biome-ignore lint/correctness/useExhaustiveDependencies: `menuItems` reads the permissions
  const all = useMemo(
    () => (sign ? menuItems(sign, entriesOf(lists), tabs, saved) : []),
    [sign, lists, tabs, saved, rules],
  );
  return useMemo(() => searchMenu(all, query), [all, query]);
}

interface MenuProps {
  sign: Trigger["sign"];
  items: MenuItem[];
  active: number;
  onPick(item: MenuItem): void;
}

/** The list over the box. The focus stays in the box, which moves through it. */
export function Menu({ sign, items, active, onPick }: MenuProps): ReactNode {
  useEffect(() => {
    document.getElementById(`${MENU_ID}-${active}`)?.scrollIntoView({ block: "nearest" });
  }, [active]);
  const label = sign === "/" ? "Tools and prompts" : "Tabs and resources";
  if (!items.length)
    return (
      <p role="status" className={`${FLOATING} px-3 py-2 text-muted`}>
        {label}: none matches.
      </p>
    );
  return (
    <div
      id={MENU_ID}
      role="listbox"
      tabIndex={0}
      aria-label={label}
      className={`${FLOATING} max-h-[min(20rem,50dvh)] overflow-y-auto p-1`}
    >
      {items.map((item, index) => (
        // biome-ignore lint/a11y/useKeyWithClickEvents: the box handles the keys
        <div
          key={item.key}
          id={`${MENU_ID}-${index}`}
          role="option"
          tabIndex={-1}
          aria-selected={index === active}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => onPick(item)}
          className="flex cursor-pointer items-center gap-2 rounded-lg px-2 py-1 hover:bg-hover aria-selected:bg-accent-soft"
        >
          {item.choice.kind === "saved" ? <Bookmark className="m-1 text-accent" /> : <SiteIcon url={item.url} />}
          <span className="min-w-0 flex-1">
            <span className="block truncate font-medium">{shorten(item.name, 200)}</span>
            <span className="block truncate text-muted text-xs">{shorten(item.detail, 200)}</span>
          </span>
          <Badge>{item.tag}</Badge>
        </div>
      ))}
    </div>
  );
}
