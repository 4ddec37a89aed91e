import { Download, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { BATCH, KEPT_ENTRIES, type LogEntry } from "../../lib/data/log/entries";
import { downloadWithoutSecrets } from "../../lib/screens/backup/scrub";
import { clearLog } from "../../lib/screens/log/reader";
import { wrap } from "../../lib/shared/storage/format";
import { ActivityList } from "../activity/ActivityList";
import { Button } from "../ui/Button";

function ClearButton(): ReactNode {
  const [isAsking, setAsking] = useState(false);
  function clear(): void {
    setAsking(false);
    // A failed write shows among the page's storage problems.
    clearLog().catch(() => {});
  }
  return (
    <>
      {isAsking && (
        <Button small variant="danger" onClick={clear}>
          Delete every call
        </Button>
      )}
      <Button small icon={isAsking ? undefined : Trash2} onClick={() => setAsking(!isAsking)}>
        {isAsking ? "Keep them" : "Clear"}
      </Button>
    </>
  );
}

const save = (entries: LogEntry[]): Promise<void> =>
  downloadWithoutSecrets("tabwire-activity.json", JSON.stringify(wrap(BATCH, entries), null, 2));

export default function ActivitySection(): ReactNode {
  return (
    <>
      <p className="text-muted">
        The last {KEPT_ENTRIES.toLocaleString("en")} calls, kept in this browser. Results aren't kept, and fields that
        look like passwords are hidden.
      </p>
      <ActivityList
        toolbar={(shown) => (
          <div className="flex flex-wrap gap-2">
            <Button small icon={Download} disabled={!shown.length} onClick={() => save(shown)}>
              Export
            </Button>
            <ClearButton />
          </div>
        )}
      />
    </>
  );
}
