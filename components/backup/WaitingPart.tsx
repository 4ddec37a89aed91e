import { type ReactNode, useState } from "react";
import { savedNotes } from "../../lib/data/notes/stored";
import { permissions } from "../../lib/data/policy/permissions";
import { servers } from "../../lib/data/servers/stored";
import { userScripts } from "../../lib/data/user-scripts/stored";
import { describe, GROUPS } from "../../lib/screens/backup/describe";
import { answerWaiting, type Current, isSettled, keyOf, waiting } from "../../lib/screens/backup/waiting";
import { modelSettings } from "../../lib/screens/models/settings";
import { messageOf } from "../../lib/shared/util/errors";
import { countOf } from "../../lib/shared/util/format";
import { Button } from "../ui/Button";
import { Checkbox, toggled } from "../ui/fields";
import { takeFocus, useStore } from "../ui/hooks";
import { Notice } from "../ui/Notice";
import { Part, Rows } from "../ui/sections";
import { WaitingRow } from "./WaitingRow";

const ABOUT = "These came from a backup, and do nothing until you confirm them. Confirm only what you recognize.";

const live: Current = { get: (stored) => stored.get().value };

export function WaitingPart(): ReactNode {
  const items = useStore(waiting).value;
  const states = [
    useStore(permissions),
    useStore(modelSettings),
    useStore(savedNotes),
    useStore(userScripts),
    useStore(servers),
  ];
  const [ticked, setTicked] = useState<string[]>([]);
  const [feedback, setFeedback] = useState<{ tone: "success" | "danger"; text: string }>();
  if (!states.every(({ loaded }) => loaded)) return null;

  const rows = items
    .filter((item) => !isSettled(item, live))
    .map((item) => ({ item, key: keyOf(item), ...describe(item, live) }));
  const chosen = rows.filter(({ key }) => ticked.includes(key)).map(({ item }) => item);
  // What would replace the person's own choice is ticked one by one.
  const harmless = rows.filter(({ replaces }) => !replaces).map(({ key }) => key);

  async function answer(kind: "confirm" | "discard"): Promise<void> {
    setFeedback(undefined);
    try {
      await answerWaiting(chosen, kind);
      setTicked([]);
      setFeedback({
        tone: "success",
        text: `${kind === "confirm" ? "Confirmed" : "Discarded"} ${countOf(chosen.length, "item")}.`,
      });
    } catch (error) {
      setFeedback({ tone: "danger", text: messageOf(error) });
    }
  }

  const groups = Object.entries(GROUPS).map(([kind, title]) => {
    const group = rows.filter(({ item }) => item.kind === kind);
    return (
      group.length > 0 && (
        <div key={kind} className="flex flex-col gap-1">
          <h4 className="font-medium text-muted">{title}</h4>
          <Rows>
            {group.map(({ item: _item, key, ...description }) => (
              <WaitingRow
                key={key}
                {...description}
                checked={ticked.includes(key)}
                onChange={(checked) => setTicked(toggled(ticked, key, checked))}
              />
            ))}
          </Rows>
        </div>
      )
    );
  });
  return (
    <>
      {rows.length > 0 && (
        <Part title="Waiting for you" about={ABOUT}>
          {groups}
          {harmless.length > 0 && (
            <Checkbox
              label={harmless.length < rows.length ? "Select all that replace nothing of yours" : "Select all"}
              checked={harmless.every((key) => ticked.includes(key))}
              onChange={({ target }) => setTicked(target.checked ? [...ticked, ...harmless] : [])}
            />
          )}
          <div className="flex flex-wrap gap-2">
            <Button variant="primary" disabled={!chosen.length} onClick={() => answer("confirm")}>
              Confirm selected
            </Button>
            <Button variant="danger" disabled={!chosen.length} onClick={() => answer("discard")}>
              Discard selected
            </Button>
          </div>
          <p className="text-muted text-xs">A discarded script or server stays in its own section, switched off.</p>
        </Part>
      )}
      {feedback && (
        <div ref={takeFocus} tabIndex={-1} className="outline-none">
          <Notice tone={feedback.tone}>{feedback.text}</Notice>
        </div>
      )}
    </>
  );
}
