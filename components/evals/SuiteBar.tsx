import { Download, Pencil, Trash2 } from "lucide-react";
import { type ReactNode, type SyntheticEvent, useState } from "react";
import { downloadWithoutSecrets } from "../../lib/screens/backup/scrub";
import { nameError } from "../../lib/screens/chat/settings/named-lists";
import { suiteText } from "../../lib/screens/evals/file";
import { caseOf, renameSuite, type Suite } from "../../lib/screens/evals/suites";
import { messageOf } from "../../lib/shared/util/errors";
import { Button, IconButton } from "../ui/Button";
import { Field, Input, Select } from "../ui/fields";

interface SuiteBarProps {
  all: Suite[];
  suite: Suite;
  disabled: boolean;
  onChoose(id: string): void;
  onDelete(): void;
  children: ReactNode;
}

function Rename({ all, suite, onDone }: Pick<SuiteBarProps, "all" | "suite"> & { onDone(): void }): ReactNode {
  const [name, setName] = useState(suite.name);
  const [error, setError] = useState<string>();
  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    const problem = nameError(all, { id: suite.id, name });
    setError(problem);
    if (!problem) renameSuite(suite, name).then(onDone, (cause) => setError(messageOf(cause)));
  }
  return (
    <form onSubmit={submit} className="max-w-lg">
      <Field label="Suite name" error={error}>
        {(field) => (
          <div className="flex gap-2">
            <Input {...field} autoFocus value={name} onChange={({ target }) => setName(target.value)} />
            <Button type="submit" variant="primary">
              Rename
            </Button>
            <Button onClick={onDone}>Cancel</Button>
          </div>
        )}
      </Field>
    </form>
  );
}

export function SuiteBar({ all, suite, disabled, onChoose, onDelete, children }: SuiteBarProps): ReactNode {
  const [renaming, setRenaming] = useState<"now" | "done">();
  if (renaming === "now") return <Rename all={all} suite={suite} onDone={() => setRenaming("done")} />;
  const exportSuite = (): Promise<void> =>
    downloadWithoutSecrets(`${suite.name}.json`, suiteText(suite.cases.map(caseOf)));
  return (
    <div className="flex flex-wrap items-center gap-2">
      <div className="mr-auto flex min-w-0 max-w-md flex-1 basis-64 items-center gap-1">
        <Select
          aria-label="Suite"
          value={suite.id}
          disabled={disabled}
          onChange={({ target }) => onChoose(target.value)}
          options={all.toSorted((a, b) => a.name.localeCompare(b.name)).map(({ id, name }) => [id, name])}
        />
        <IconButton
          icon={Pencil}
          label="Rename suite"
          autoFocus={renaming === "done"}
          onClick={() => setRenaming("now")}
        />
        <IconButton icon={Download} label="Export suite" onClick={exportSuite} />
        <IconButton icon={Trash2} label="Delete suite" disabled={disabled} onClick={onDelete} />
      </div>
      {children}
    </div>
  );
}
