import { Download, FileText } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { StoredFile } from "../../lib/data/files/database";
import { getFile, onFilesChange, readBlob } from "../../lib/data/files/database";
import { download } from "../../lib/screens/results/download";
import { fileIdOf } from "../../lib/shared/files/link";
import { formatBytes, shorten } from "../../lib/shared/util/format";
import { IconButton } from "../ui/Button";
import { useAttempt } from "../ui/feedback";

export const downloadFile = async (id: string, name: string): Promise<void> => download(name, await readBlob(id));

/** One of Tabwire's files. The name and size are the stored ones, since a site's result can hold any link. */
export function FileChip({ uri, name }: { uri: string; name: string }): ReactNode {
  const [file, setFile] = useState<StoredFile | "loading" | undefined>("loading");
  const [failure, attempt] = useAttempt();
  useEffect(() => {
    const load = (): void => void getFile(fileIdOf(uri) ?? "").then(setFile, () => setFile(undefined));
    load();
    return onFilesChange(load);
  }, [uri]);
  const stored = typeof file === "object" ? file : undefined;
  const shown = stored?.name ?? shorten(name, 200);
  return (
    <div className="flex min-h-9 max-w-full items-center gap-1.5 self-start rounded-lg border bg-surface pr-1 pl-2 text-xs">
      <FileText className="shrink-0 text-muted" />
      <bdi title={shown} className="min-w-0 truncate font-medium">
        {shown}
      </bdi>
      <span role={failure && "alert"} className={failure ? "text-danger" : "shrink-0 pr-1 text-muted"}>
        {failure ?? (stored ? formatBytes(stored.size) : !file && "No longer kept")}
      </span>
      {stored && (
        <IconButton
          icon={Download}
          label={`Download ${shown}`}
          onClick={() => attempt(downloadFile(stored.id, shown))}
        />
      )}
    </div>
  );
}
