import { type ReactNode, useEffect, useState } from "react";
import { permissions } from "../../lib/data/policy/permissions";
import { reportProblem, storageProblems } from "../../lib/data/storage/problems";
import { settings } from "../../lib/data/storage/settings";
import { unreadableValues } from "../../lib/data/storage/stored";
import { needsReload } from "../../lib/screens/client/update";
import { useStore } from "./hooks";
import { Notice } from "./Notice";

/** New files may arrive while a page is open, so it looks again whenever the person comes back to it. */
function useNeedsReload(): boolean {
  const [isNeeded, setNeeded] = useState(false);
  useEffect(() => {
    const check = (): Promise<void> => needsReload().then(setNeeded);
    void check();
    addEventListener("focus", check);
    return () => removeEventListener("focus", check);
  }, []);
  return isNeeded;
}

/** Data that can't be read, which stays until it is set aside, writes that failed, and an update that is half done. */
export default function StorageProblems({ className = "" }: { className?: string }): ReactNode {
  const { values } = useStore(unreadableValues);
  const { problems } = useStore(storageProblems());
  const isOutOfDate = useNeedsReload();
  // The worker needs these two but has no screen, so every page loads them to show any problem with them.
  useEffect(() => {
    void permissions.load();
    void settings.load();
  }, []);
  const others = problems.filter(({ label }) => !values.some((stored) => stored.label === label));
  if (!values.length && !others.length && !isOutOfDate) return null;
  return (
    <div className={`flex flex-col gap-2 ${className}`}>
      {isOutOfDate && (
        <Notice tone="warning" title="Finish the update" buttons={{ "Reload Tabwire": () => chrome.runtime.reload() }}>
          Tabwire's files have changed, and tools may be missing until you reload it. That closes its pages, and stops
          any answer, run or recording. What you have saved stays.
        </Notice>
      )}
      {values.map((stored) => (
        <Notice
          key={stored.key}
          tone="danger"
          // If this write fails, that is shown here too.
          buttons={{ "Set aside and start afresh": () => stored.setAside().catch(() => {}) }}
        >
          {stored.get().problem}
          {stored.key === permissions.key && " Until then, only you can run tools."}
        </Notice>
      ))}
      {others.map(({ label, message }) => (
        <Notice key={label} tone="danger" buttons={{ Dismiss: () => reportProblem(label, undefined) }}>
          {message}
        </Notice>
      ))}
    </div>
  );
}
