import { FileSpreadsheet } from "lucide-react";
import type { ReactNode } from "react";
import { useCallback, useState } from "react";
import type { RunTool } from "../../lib/screens/runs/place";
import type { SheetSource } from "../../lib/screens/runs/plan";
import { propertiesOf } from "../../lib/shared/runs/values";
import type { SheetChoices } from "../../lib/shared/sheets/sheet";
import { countOf } from "../../lib/shared/util/format";
import { Button } from "../ui/Button";
import { Failure } from "../ui/feedback";
import { Notice, WaitingState } from "../ui/Notice";
import { useLoaded } from "./hooks";
import { Question, RunPage } from "./parts";
import { RunPlan } from "./RunPlan";
import { SheetPicker } from "./SheetPicker";

function Reading({ tool, source, onDrop }: { tool: RunTool; source: SheetSource; onDrop(): void }): ReactNode {
  const [choices, setChoices] = useState<SheetChoices>({});
  const { value, problem, isStale } = useLoaded(useCallback(() => source.read(choices), [source, choices]));
  const question = !isStale && value && "question" in value ? value.question : undefined;
  const sheet = value && "rows" in value ? value : undefined;
  return (
    <>
      <div className="flex items-center gap-2 rounded-lg bg-raised py-1 pr-1 pl-2.5">
        <FileSpreadsheet className="text-muted" />
        <bdi className="min-w-0 truncate font-medium">{source.name}</bdi>
        <span className="mr-auto shrink-0 text-muted text-xs">{sheet && countOf(sheet.rows.length, "row")}</span>
        <Button small autoFocus variant="quiet" onClick={onDrop}>
          Change
        </Button>
      </div>
      {isStale && <WaitingState>Reading it…</WaitingState>}
      <Failure title="Tabwire can't read it" reason={problem} />
      {question && (
        <Question {...question} onChoose={(answer) => setChoices({ ...choices, [question.about]: answer })} />
      )}
      {sheet?.rows.length === 0 && <Notice tone="warning">It has headings, but no rows under them.</Notice>}
      {!!sheet?.rows.length && <RunPlan tool={tool} sheet={sheet} />}
    </>
  );
}

export function StartScreen({ tool }: { tool: RunTool }): ReactNode {
  const [source, setSource] = useState<SheetSource>();
  const takesValues = Object.keys(propertiesOf(tool.inputSchema)).length > 0;
  return (
    <RunPage label="Run for each row" title={tool.title} sites={tool.sites}>
      {!takesValues && (
        <Notice title="It takes no values">
          Every row would do the same.
          {!tool.origin && " Edit the recipe, and make each value that changes a parameter."}
        </Notice>
      )}
      {takesValues && !source && <SheetPicker tool={tool} onPick={setSource} />}
      {source && <Reading tool={tool} source={source} onDrop={() => setSource(undefined)} />}
    </RunPage>
  );
}
