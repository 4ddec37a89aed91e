import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { titleOf } from "../../lib/screens/evals/cases";
import { BLANK_CASE } from "../../lib/screens/evals/draft";
import { type Runner, trialsOf } from "../../lib/screens/evals/runner";
import { caseOf, deleteCase, newCase, putCase, type SavedCase, type Suite } from "../../lib/screens/evals/suites";
import { Button } from "../ui/Button";
import { UndoNotice, useAttempt } from "../ui/feedback";
import { useStore } from "../ui/hooks";
import { Notice } from "../ui/Notice";
import { Paged } from "../ui/Paged";
import { NoRows } from "../ui/sections";
import { CaseEditor } from "./CaseEditor";
import { CaseRow } from "./CaseRow";
import { RunControls } from "./RunControls";
import { RunProgress, RunSummary } from "./RunStatus";
import { MODE_LABELS, useSetup } from "./setup";

const PAGE_SIZE = 100;

interface SuiteViewProps {
  suite: Suite;
  tabId?: number;
  runner: Runner;
  onEditing(isEditing: boolean): void;
}

/** A case together with its suite, which another window may delete meanwhile. */
interface CaseInSuite {
  from: Suite;
  saved: SavedCase;
}

export function SuiteView({ suite, tabId, runner, onEditing }: SuiteViewProps): ReactNode {
  const setup = useSetup(suite, tabId);
  const { progress, reports } = useStore(runner);
  const [editing, setEditing] = useState<CaseInSuite>();
  const [lastEdited, setLastEdited] = useState<string>();
  const [deleted, setDeleted] = useState<CaseInSuite>();
  const [error, watch] = useAttempt();
  const report = reports[suite.id];
  const { plan, mode, model, sites } = setup;

  const label = [MODE_LABELS[mode], mode !== "smoke" && model, sites].filter(Boolean).join(" · ");
  const runnerOf = (cases: SavedCase[]): (() => void) | undefined =>
    plan && cases.length && !progress ? () => void runner.start(suite.id, label, { ...plan, cases }) : undefined;
  function edit(saved?: SavedCase): void {
    setLastEdited(editing?.saved.id);
    setEditing(saved && { from: suite, saved });
    onEditing(!!saved);
  }
  const attempt = (work: Promise<void>, nowDeleted?: CaseInSuite): void =>
    watch(work.then(() => setDeleted(nowDeleted)));
  const restore = ({ from, saved }: CaseInSuite): void => attempt(putCase(from, saved, from.cases.indexOf(saved)));

  if (editing) {
    const { from, saved } = editing;
    return (
      <CaseEditor
        before={caseOf(saved)}
        tools={setup.tools}
        onSave={(edited) => putCase(from, { ...saved, json: JSON.stringify(edited) }).then(() => edit())}
        onCancel={() => edit()}
      />
    );
  }
  return (
    <>
      <RunControls setup={setup} isRunning={!!progress} onRun={runnerOf(suite.cases)} onStop={runner.stop} />
      {progress && <RunProgress progress={progress} />}
      {report && <RunSummary suite={suite} report={report} />}
      {error && <Notice tone="danger">{error}</Notice>}
      {deleted?.from.id === suite.id && (
        <UndoNotice name={titleOf(caseOf(deleted.saved))} onUndo={() => restore(deleted)} />
      )}
      {!suite.cases.length && <NoRows>This suite has no cases yet.</NoRows>}
      <section key={suite.id} aria-label="Cases" className="flex flex-col divide-y rounded-xl border empty:hidden">
        <Paged items={suite.cases} pageSize={PAGE_SIZE}>
          {(saved) => (
            <CaseRow
              key={saved.id}
              saved={saved}
              trials={trialsOf(report, saved)}
              wasEdited={saved.id === lastEdited}
              onRun={runnerOf([saved])}
              onEdit={progress ? undefined : () => edit(saved)}
              onDelete={progress ? undefined : () => attempt(deleteCase(suite, saved.id), { from: suite, saved })}
            />
          )}
        </Paged>
      </section>
      <Button
        icon={Plus}
        className="self-start"
        disabled={!!progress}
        autoFocus={!!lastEdited && !suite.cases.some(({ id }) => id === lastEdited)}
        onClick={() => edit(newCase(BLANK_CASE))}
      >
        New case
      </Button>
    </>
  );
}
