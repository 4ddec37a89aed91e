import { CalendarClock, Table } from "lucide-react";
import type { ReactNode } from "react";
import type { RunTool } from "../../lib/screens/runs/place";
import { runsPlace } from "../../lib/screens/runs/place";
import { Button } from "../ui/Button";

/** The ways to run a tool with nobody at the keyboard. */
export function RunButtons({ tool }: { tool?: RunTool }): ReactNode {
  if (!tool) return null;
  return (
    <div className="flex flex-wrap gap-2">
      <Button small icon={Table} onClick={() => runsPlace.update({ place: { kind: "start", tool } })}>
        Run for each row
      </Button>
      <Button small icon={CalendarClock} onClick={() => runsPlace.update({ place: { kind: "schedule", tool } })}>
        Schedule
      </Button>
    </div>
  );
}
