import { Shapes } from "lucide-react";
import { type ReactNode, useContext, useEffect, useMemo } from "react";
import { setAttention } from "../../lib/data/views/attention";
import { currentNumber } from "../../lib/data/views/database";
import { type Action, wantsReply } from "../../lib/data/views/entries";
import { reportProblem } from "../../lib/screens/chat/composer/draft";
import { resumeWithInput } from "../../lib/screens/chat/composer/view-input";
import { openChat } from "../../lib/screens/chat/window/open-chat";
import { chosenView } from "../../lib/screens/views/live";
import { openView } from "../../lib/screens/views/open-view";
import { CHAT_ID } from "../../lib/shared/policy/permissions";
import { IconButton } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { SelectScreen } from "../ui/screen-context";
import { Author } from "../views/Author";
import { Current } from "../views/Current";
import { useInSight } from "../views/sight";

/** A view's current version, under the call that drew it. */
export default function InlineView({ viewKey }: { viewKey: string }): ReactNode {
  const opened = useMemo(() => openView(viewKey), [viewKey]);
  const { problem, view, current, entries, refusal } = useStore(opened);
  const selectScreen = useContext(SelectScreen);
  const isInSight = useInSight();
  useEffect(() => {
    if (view?.call && isInSight) setAttention(viewKey).catch(() => {});
  }, [view, isInSight, viewKey]);
  if (!view || !current) return problem && <p className="border-t p-2.5 text-danger text-xs">{problem}</p>;

  function act(action: Action): void {
    opened.act(action);
    const { session } = openChat.get();
    if (session && wantsReply(action) && view?.client.id === CHAT_ID)
      resumeWithInput(session, viewKey).catch(reportProblem);
  }
  function openInViews(): void {
    chosenView.update({ key: viewKey });
    selectScreen("views");
  }
  return (
    <div aria-live="off" className="flex flex-col gap-2 border-t px-2.5 pt-2 pb-1 text-sm">
      <h3 dir="auto" className="font-medium">
        {view.title}
      </h3>
      <Current
        key={current.isForm ? currentNumber(view) : 0}
        view={view}
        version={current}
        entries={entries}
        act={act}
      />
      <p role="alert" className="font-medium text-danger text-xs empty:hidden">
        {refusal}
      </p>
      <div className="flex items-center gap-2 text-muted text-xs">
        <p className="flex-1">
          Drawn by <Author client={view.client} />. Nothing here grants a permission.
        </p>
        <IconButton icon={Shapes} label="See the view in Views" onClick={openInViews} />
      </div>
    </div>
  );
}
