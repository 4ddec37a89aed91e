import { BookOpen, FileCode, type LucideIcon, MessageSquareText, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import type { Session } from "../../lib/screens/chat/answer/session";
import { choose } from "../../lib/screens/chat/composer/commands";
import { tabNote } from "../../lib/screens/chat/composer/current-tab";
import { menuItems } from "../../lib/screens/chat/composer/menu";
import { TOOL_WRITER, WRITE_TOOLS } from "../../lib/screens/chat/settings/tool-writer";
import { entriesOf } from "../../lib/screens/client/entries";
import { personHub } from "../../lib/screens/client/person";
import { openTabs } from "../../lib/screens/client/tabs";
import { shorten } from "../../lib/shared/util/format";
import { useStore } from "../ui/hooks";
import { focusBox } from "./Composer";
import { useCurrentTab } from "./TabChip";

const MAX_OF_A_KIND = 3;

function Suggestion({ icon: Icon, label, tag, onPick }: SuggestionProps): ReactNode {
  function pick(): void {
    focusBox();
    onPick();
  }
  return (
    <button type="button" onClick={pick} className="flex items-center gap-2 rounded-xl border px-3 py-2 hover:bg-hover">
      <Icon className="text-accent" />
      <bdi className="truncate">{shorten(label, 200)}</bdi>
      {tag && <span className="ml-auto shrink-0 text-muted text-xs">{tag}</span>}
    </button>
  );
}

interface SuggestionProps {
  icon: LucideIcon;
  label: string;
  tag?: string;
  onPick(): void;
}

/** What an empty chat could do with the current tab. */
export function Suggestions({ session, hasModel }: { session: Session; hasModel: boolean }): ReactNode {
  const tab = useCurrentTab(session);
  const lists = useStore(personHub());
  if (!tab) return null;
  const own = entriesOf(lists).filter(({ source }) => source?.tabId === tab.id);
  const firstOf = (kind: string) => own.filter((entry) => entry.kind === kind).slice(0, MAX_OF_A_KIND);
  const items = menuItems("/", [...(hasModel ? firstOf("prompt") : []), ...firstOf("tool")], openTabs().get(), []);
  const say = (text: string): Promise<void> =>
    session.send({ text, attachments: [], origins: [], tab: tabNote(session.get().chat) }, { onTaken() {} });
  function writeTools(): void {
    session.amend({ roleId: TOOL_WRITER.id });
    void say(WRITE_TOOLS);
  }
  return (
    <fieldset aria-label="Suggestions" className="flex flex-col gap-1.5">
      {hasModel && <Suggestion icon={BookOpen} label="Summarise this page" onPick={() => say("Summarise this page")} />}
      {items.map((item) => (
        <Suggestion
          key={item.key}
          icon={item.tag === "Tool" ? Wrench : MessageSquareText}
          label={item.name}
          tag={`Site's ${item.tag.toLowerCase()}`}
          onPick={() => choose(session, item)}
        />
      ))}
      {hasModel && lists.status !== "connecting" && !firstOf("tool").length && (
        <Suggestion icon={FileCode} label={WRITE_TOOLS} onPick={writeTools} />
      )}
    </fieldset>
  );
}
