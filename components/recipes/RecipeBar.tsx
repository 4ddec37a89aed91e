import { CircleDot, FileUp, Table } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { openTabs } from "../../lib/screens/client/tabs";
import { importRecipe } from "../../lib/screens/recipes/library";
import { recording, recordOrSayWhy } from "../../lib/screens/recipes/recording";
import { messageOf } from "../../lib/shared/util/errors";
import { Button } from "../ui/Button";
import { FilePicker } from "../ui/FilePicker";
import { useStore } from "../ui/hooks";
import { Notice } from "../ui/Notice";
import { RecordingNotice } from "./RecordingNotice";

/** The ways to a new recipe. */
export function RecipeBar({ onSaveTable }: { onSaveTable(): void }): ReactNode {
  const { current, problem } = useStore(recording);
  const picker = useRef<HTMLInputElement>(null);
  function attempt(work: Promise<unknown>): void {
    recording.update({ problem: undefined });
    work.catch((error) => recording.update({ problem: messageOf(error) }));
  }
  return (
    <div className="flex max-h-full shrink-0 flex-col gap-2 overflow-y-auto px-2 pb-2">
      {current ? (
        <RecordingNotice current={current} />
      ) : (
        <div className="flex flex-wrap items-center gap-1">
          <Button small icon={CircleDot} onClick={() => recordOrSayWhy(openTabs().get().active)}>
            Record a recipe
          </Button>
          <Button small variant="quiet" icon={FileUp} onClick={() => picker.current?.click()}>
            Import a recipe
          </Button>
          <Button small variant="quiet" icon={Table} onClick={onSaveTable}>
            Save a table from this page
          </Button>
          <FilePicker ref={picker} accept=".json" onPick={([file]) => attempt(importRecipe(file))} />
        </div>
      )}
      {problem && <Notice tone="danger">{problem}</Notice>}
    </div>
  );
}
