import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Exported, exportBackup } from "../../lib/screens/backup/export";
import type { Part as BackupPart } from "../../lib/screens/backup/part";
import { PARTS } from "../../lib/screens/backup/parts/list";
import { download } from "../../lib/screens/results/download";
import { messageOf } from "../../lib/shared/util/errors";
import { formatBytes } from "../../lib/shared/util/format";
import { Button } from "../ui/Button";
import { Failure } from "../ui/feedback";
import { Checkbox, toggled } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { Part } from "../ui/sections";
import { Notes } from "./Notes";

const ABOUT =
  "One file with your settings, models, permissions, roles, prompts, notes, scripts, recipes, packages, servers, eval suites and saved arguments. It holds no API keys or tokens. It isn't encrypted, so keep it as you would your chats.";

function Saved({ exported: { name, file, notes } }: { exported: Exported }): ReactNode {
  const title = `Exported ${name} (${formatBytes(file.size)})${notes.length ? ", with some things left out" : ""}`;
  return (
    <Notice tone={notes.length ? "warning" : "success"} title={title}>
      <Notes notes={notes} />
    </Notice>
  );
}

export function ExportPart(): ReactNode {
  const [leftOut, setLeftOut] = useState<BackupPart[]>([]);
  const [{ busy, exported, failure }, setState] = useState<{ busy?: true; exported?: Exported; failure?: string }>({});

  async function save(): Promise<void> {
    if (busy) return;
    setState({ busy: true });
    try {
      const made = await exportBackup(PARTS.filter((part) => !leftOut.includes(part)));
      download(made.name, made.file);
      setState({ exported: made });
    } catch (error) {
      setState({ failure: messageOf(error) });
    }
  }
  return (
    <Part title="Export" about={ABOUT}>
      <div className="flex flex-wrap gap-x-4">
        {PARTS.filter(({ tables }) => tables).map((part) => (
          <Checkbox
            key={part.id}
            label={`Include ${part.title.toLowerCase()}`}
            checked={!leftOut.includes(part)}
            onChange={({ target }) => setLeftOut(toggled(leftOut, part, !target.checked))}
          />
        ))}
      </div>
      <Button icon={Download} className="self-start" onClick={save}>
        Export a backup
      </Button>
      {busy && <Notice busy>Gathering your data…</Notice>}
      {exported && <Saved exported={exported} />}
      <Failure title="No backup was made" reason={failure} />
    </Part>
  );
}
