import type { ReactNode } from "react";
import { ExportPart } from "../backup/ExportPart";
import { ImportPart } from "../backup/ImportPart";
import { WaitingPart } from "../backup/WaitingPart";

export default function BackupSection(): ReactNode {
  return (
    <div className="flex max-w-2xl flex-col gap-6">
      <ExportPart />
      <ImportPart />
      <WaitingPart />
    </div>
  );
}
