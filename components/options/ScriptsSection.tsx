import { Plus, Upload } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { lastErrors, type UserScript, userScripts } from "../../lib/data/user-scripts/stored";
import { draftOf, keepDraft, keptDraft, type ScriptDraft } from "../../lib/screens/user-scripts/draft";
import {
  deleteScript,
  readScriptFile,
  restoreScript,
  STARTER,
  switchScript,
} from "../../lib/screens/user-scripts/library";
import { readHeader } from "../../lib/shared/user-scripts/header";
import { messageOf } from "../../lib/shared/util/errors";
import { Button } from "../ui/Button";
import { FilePicker } from "../ui/FilePicker";
import { Failure, UndoNotice, useAttempt } from "../ui/feedback";
import { onDemand } from "../ui/on-demand";
import { NoRows, Rows, WhenLoaded } from "../ui/sections";
import { ScriptReview } from "../user-scripts/ScriptReview";
import { ScriptRow } from "../user-scripts/ScriptRow";
import { SwitchNotice } from "../user-scripts/SwitchNotice";

const ScriptEditor = onDemand(() => import("../user-scripts/ScriptEditor"));

interface ScriptListProps {
  scripts: UserScript[];
  /** The editor has just closed, so this takes the focus back. */
  takesFocus: boolean;
  onEdit(draft: ScriptDraft): void;
}

function ScriptList({ scripts, takesFocus, onEdit }: ScriptListProps): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const [imported, setImported] = useState<{ key: string; code: string }[]>([]);
  const [failure, attempt] = useAttempt();
  const [deleted, setDeleted] = useState<UserScript>();
  const [next] = imported;

  async function importFiles(files: File[]): Promise<void> {
    const read = await Promise.allSettled(files.map(readScriptFile));
    setImported(
      read.flatMap((one) => (one.status === "fulfilled" ? { key: crypto.randomUUID(), code: one.value } : [])),
    );
    const failures = read.flatMap((one) => (one.status === "rejected" ? messageOf(one.reason) : []));
    if (failures.length) throw new Error(failures.join("\n"));
  }
  const restore = (script: UserScript): void => attempt(restoreScript(script).then(() => setDeleted(undefined)));

  return (
    <>
      <p className="text-muted">
        A script gives tools to a site that has none. Write one here, import one, or pick the role “Write tools for this
        site” in the chat.
      </p>
      <div className="flex flex-wrap gap-2">
        <Button icon={Plus} autoFocus={takesFocus} onClick={() => onEdit({ id: crypto.randomUUID(), code: STARTER })}>
          New script
        </Button>
        <Button icon={Upload} onClick={() => picker.current?.click()}>
          Import
        </Button>
        <FilePicker
          ref={picker}
          multiple
          accept=".js,.txt"
          aria-label="Script files"
          onPick={(files) => attempt(importFiles(files))}
        />
      </div>
      <Failure reason={failure} />
      {deleted && <UndoNotice name={readHeader(deleted.code).name} onUndo={() => restore(deleted)} />}
      {next && <ScriptReview key={next.key} code={next.code} onClose={() => setImported(imported.slice(1))} />}
      {scripts.length === 0 ? (
        <NoRows>No scripts yet.</NoRows>
      ) : (
        <Rows>
          {scripts.map((script) => (
            <ScriptRow
              key={script.id}
              script={script}
              onEdit={() => onEdit(draftOf(script))}
              onSwitch={(enabled) => attempt(switchScript(script.id, enabled))}
              onDelete={() => attempt(deleteScript(script.id).then(() => setDeleted(script)))}
              onClearError={(revision) => attempt(lastErrors.change(({ [revision]: _cleared, ...rest }) => rest))}
            />
          ))}
        </Rows>
      )}
    </>
  );
}

export default function ScriptsSection(): ReactNode {
  const [draft, setDraft] = useState<ScriptDraft>();
  const [hasEdited, setEdited] = useState(false);
  useEffect(() => {
    void keptDraft().then((kept) => setDraft((opened) => opened ?? kept));
  }, []);
  function close(): void {
    keepDraft(undefined);
    setDraft(undefined);
    setEdited(true);
  }
  return (
    <>
      <SwitchNotice />
      <WhenLoaded stored={userScripts}>
        {(scripts) =>
          draft ? (
            <ScriptEditor draft={draft} saved={scripts.find(({ id }) => id === draft.id)} onClose={close} />
          ) : (
            <ScriptList scripts={scripts} takesFocus={hasEdited} onEdit={setDraft} />
          )
        }
      </WhenLoaded>
    </>
  );
}
