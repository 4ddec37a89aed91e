import type { ReactNode } from "react";
import { type FormEvent, useMemo, useState } from "react";
import { beginRun, manage } from "../../lib/screens/runs/actions";
import type { RunTool } from "../../lib/screens/runs/place";
import { leaveRuns, openRun } from "../../lib/screens/runs/place";
import type { Timing } from "../../lib/screens/runs/timing";
import { cronOf, WEEKDAYS } from "../../lib/screens/runs/timing";
import { whenOf } from "../../lib/screens/runs/words";
import type { Issue } from "../../lib/screens/schema-form/issues";
import { checkDraft, withoutIssuesAt } from "../../lib/screens/schema-form/issues";
import { shapeOf } from "../../lib/screens/schema-form/shape";
import { firstValue } from "../../lib/screens/schema-form/values";
import { nextTime } from "../../lib/shared/runs/schedule";
import { Members } from "../schema-form/ValueField";
import { SaveOrCancel } from "../ui/Button";
import { Failure, useAttempt } from "../ui/feedback";
import { Checkbox } from "../ui/fields";
import { SelectField, TextField } from "../ui/labelled";
import { RunPage } from "./parts";

const EVERY: Timing["every"][] = ["hour", "day", "weekday", "week"];

export function ScheduleForm({ tool }: { tool: RunTool }): ReactNode {
  const shape = useMemo(() => shapeOf(tool.inputSchema), [tool]);
  const [values, setValues] = useState(() => firstValue(shape));
  const [issues, setIssues] = useState<Issue[]>([]);
  const [timing, setTiming] = useState<Timing>({ every: "day", time: "09:00", weekday: 1 });
  const [tellsChanges, setTellsChanges] = useState(true);
  const [isSaving, setSaving] = useState(false);
  const [failure, attempt] = useAttempt();
  const cron = timing.time || timing.every === "hour" ? cronOf(timing) : undefined;
  const first = cron && nextTime(cron);

  async function save(): Promise<void> {
    const id = await beginRun(tool, { arguments: values ?? {}, schedule: cron });
    // The schedule exists by now, and its own screen shows this choice as it stands.
    if (!tellsChanges) await manage(id, "tell_changes", { isOn: false }).catch(() => {});
    openRun(id);
  }
  function submit(event: FormEvent): void {
    event.preventDefault();
    const found = checkDraft(shape, values);
    setIssues(found);
    if (found.length || !cron || isSaving) return;
    setSaving(true);
    attempt(save().finally(() => setSaving(false)));
  }
  function edit(next: unknown, changed: string[]): void {
    setValues(next);
    setIssues(withoutIssuesAt(issues, changed));
  }
  return (
    <RunPage label="New schedule" title={tool.title} sites={tool.sites}>
      <form noValidate className="flex flex-col gap-3" onSubmit={submit}>
        {shape.kind === "object" && (
          <Members label="Values" shape={shape} value={values} path={[]} issues={issues} onChange={edit} />
        )}
        <SelectField
          label="How often"
          value={timing.every}
          options={EVERY.map((every) => [every, `Every ${every}`])}
          onChange={({ target }) => setTiming({ ...timing, every: target.value as Timing["every"] })}
        />
        {timing.every === "week" && (
          <SelectField
            label="Day"
            value={timing.weekday}
            options={[...WEEKDAYS.entries()]}
            onChange={({ target }) => setTiming({ ...timing, weekday: Number(target.value) })}
          />
        )}
        {timing.every !== "hour" && (
          <TextField
            label="Time"
            type="time"
            value={timing.time}
            error={cron ? undefined : "Choose a time."}
            onChange={({ target }) => setTiming({ ...timing, time: target.value })}
          />
        )}
        <div>
          <Checkbox
            label="Tell me when it changes"
            checked={tellsChanges}
            onChange={({ target }) => setTellsChanges(target.checked)}
          />
          <p className="pl-6 text-muted text-xs">
            Each result is compared with the one before.
            {!tool.origin && " A recipe has a result if it ends by reading a text, a table or the page."}
          </p>
        </div>
        <p className="text-muted">
          {first && `It first runs on ${whenOf(first)}. `}If the browser is closed then, it runs once when you next open
          it.
        </p>
        <Failure title="It wasn't scheduled" reason={failure} />
        <SaveOrCancel onCancel={leaveRuns} />
      </form>
    </RunPage>
  );
}
