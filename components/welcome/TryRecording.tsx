import { CircleDot } from "lucide-react";
import { type ReactNode, useState } from "react";
import { showDemoOffice } from "../../lib/screens/welcome/demo-office";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";

/** Leads to a first recording, on the demo's back office. */
export function TryRecording({ openPanel }: { openPanel: () => Promise<void> }): ReactNode {
  const [isMissing, setMissing] = useState(false);
  async function start(): Promise<void> {
    // Chrome opens the panel only straight after a click.
    const [, isShown] = await Promise.all([openPanel(), showDemoOffice()]);
    setMissing(!isShown);
  }
  return (
    <>
      <p className="text-muted">
        Do a task once, and Tabwire repeats it with new values. In the side panel, go to <b>Recipes</b> and press{" "}
        <b>Record a recipe</b>. Add a supplier in the demo's back office, then press <b>Stop recording</b>.
      </p>
      <Button icon={CircleDot} className="self-start" onClick={start}>
        Open the demo's back office
      </Button>
      {isMissing && (
        <Notice tone="warning" title="The demo isn't running">
          Run <code>npm start</code> in Tabwire's folder, or <code>tabwire open --demo</code>, and try again. Or record
          on a site that you already use: it works the same way there.
        </Notice>
      )}
    </>
  );
}
