import { TextSelect, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { permissions } from "../../lib/data/policy/permissions";
import type { SelectedText } from "../../lib/data/tabs/selection";
import { selectionIn } from "../../lib/data/tabs/selection";
import type { Session } from "../../lib/screens/chat/answer/session";
import { currentTab, setLeftOut } from "../../lib/screens/chat/composer/current-tab";
import { draft } from "../../lib/screens/chat/composer/draft";
import { attachSelection, quoteOf } from "../../lib/screens/chat/composer/selection";
import { siteOf } from "../../lib/screens/client/groups";
import { type OpenTab, openTabs } from "../../lib/screens/client/tabs";
import { Button, IconButton } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { SiteIcon } from "../ui/SiteIcon";

export function useCurrentTab(session: Session): OpenTab | undefined {
  useStore(openTabs());
  useStore(permissions);
  return currentTab(useStore(session).chat);
}

/** No event tells of a page's selection, so it is read whenever the person comes to the panel. */
function SelectionOffer({ tab, onUsed }: { tab: OpenTab; onUsed(): void }): ReactNode {
  const [selected, setSelected] = useState<SelectedText>();
  const { attachments } = useStore(draft);
  useEffect(() => {
    const ended = new AbortController();
    const { signal } = ended;
    const look = (): Promise<unknown> => selectionIn(tab.id).then((found) => signal.aborted || setSelected(found));
    addEventListener("focus", look, { signal, capture: true });
    document.documentElement.addEventListener("pointerenter", look, { signal });
    return () => ended.abort();
  }, [tab]);
  if (!selected || attachments.some(({ name }) => name === quoteOf(selected))) return null;
  const add = (): Promise<void> => attachSelection(selected).then(onUsed);
  return (
    <Button small variant="quiet" icon={TextSelect} title={quoteOf(selected)} onClick={add}>
      Add selection
    </Button>
  );
}

/** The tab that the next message is about. `onUsed` puts the focus back once a button here has gone. */
export default function TabChip({ session, onUsed }: { session: Session; onUsed(): void }): ReactNode {
  const tab = useCurrentTab(session);
  if (!tab) return null;
  const takeOff = (): void => {
    setLeftOut(session, tab.id, true);
    onUsed();
  };
  return (
    <fieldset aria-label="Current tab" className="mb-1 flex items-center gap-1">
      <div className="flex min-w-0 items-center gap-1.5 rounded-lg border pl-0.5 text-xs">
        <SiteIcon url={tab.url} />
        <span dir="auto" title={`${tab.title} · ${siteOf(tab.url)}`} className="truncate">
          {tab.title || siteOf(tab.url)}
        </span>
        <IconButton icon={X} label="Leave the tab out" className="-ml-1" onClick={takeOff} />
      </div>
      <SelectionOffer key={`${tab.id} ${tab.url}`} tab={tab} onUsed={onUsed} />
    </fieldset>
  );
}
