import { z } from "zod";
import { readRows } from "../../data/runs/database";
import { HubError, invalidArguments, NOT_RUN } from "../../shared/calls/errors";
import { PERSON_ID } from "../../shared/policy/decide";
import { CHANGE_RUN_TOOL, isSafeToRetry, type Row, type Run } from "../../shared/runs/format";
import { hasFailed } from "../../shared/runs/report";
import { fitsItsTool } from "../../shared/runs/values";
import type { Hub, ToolContext } from "../hub/hub";
import type { Target } from "../hub/source";
import { runJob } from "../offscreen/jobs";
import { defineTool } from "../tools/tool";
import { reportOn, runnerOf, waitForRun } from "./get-run";
import { obstacleTo, targetOfRun, termsNow } from "./permission";
import type { Runner } from "./runner";
import { allRuns, dropWaiting } from "./runs";

/** How long a pause or a cancellation waits for the row that is under way. */
const HALT_SECONDS = 30;

const Input = z.object({
  runId: z.string(),
  action: z.enum(["pause", "resume", "cancel", "retry"]),
  rows: z.array(z.int().min(1)).optional().describe("To retry. One that may have run is retried only if named."),
});
type Input = z.infer<typeof Input>;

const cannot = (message: string): HubError => invalidArguments([{ path: ["action"], message }]);

/** A row that is done is never run again. */
function retriedBy({ rows }: Input, run: Run): (row: Row) => boolean {
  const named = rows && new Set(rows);
  return (row) => (named ? named.has(row.row) && hasFailed(row) : isSafeToRetry(row)) && fitsItsTool(run, row);
}

/** The changes that set a run going again. Throws if it can't go on. */
async function resumed(run: Run, hub: Hub): Promise<Partial<Run>> {
  const terms = termsNow(run, hub);
  const obstacle = obstacleTo({ ...run, ...terms }, hub);
  if (obstacle)
    throw new HubError("not_permitted", `It can't go on. ${obstacle.message}`, {
      ...NOT_RUN,
      message: obstacle.message,
    });
  const { schedule } = run;
  const isBetweenTimes = schedule && schedule.startedAt === undefined;
  return {
    ...terms,
    state: isBetweenTimes ? "scheduled" : "running",
    pause: undefined,
    isUnseen: false,
    schedule: schedule && { ...schedule, failures: 0, nextAt: await runJob("nextTime", schedule.cron) },
  };
}

async function retry(runner: Runner, input: Input, hub: Hub): Promise<void> {
  const { run } = runner;
  if (run.schedule) throw cannot("A schedule runs all its rows at its next time.");
  // Its other rows would run after all.
  if (run.state === "cancelled" && run.counts.waiting) throw cannot("Wait until the row that is under way has ended.");
  const isRetried = retriedBy(input, { ...run, ...termsNow(run, hub) });
  if ((await readRows(run.id)).some(isRetried))
    await runner.changeRows((row) => isRetried(row) && { status: "waiting" }, await resumed(run, hub));
}

async function change(runner: Runner, input: Input, { hub, call }: ToolContext): Promise<void> {
  const { run } = runner;
  const isOver = run.state === "finished" || run.state === "cancelled";
  if (input.action === "retry") await retry(runner, input, hub);
  else if (isOver) {
    if (input.action === "resume") throw cannot("It has ended. A retry takes the rows that weren't done.");
  } else if (input.action === "cancel") {
    await runner.halt({ state: "cancelled", pause: undefined, trialRow: undefined });
    if (runner.isWorking) return;
    await dropWaiting(runner);
    await runner.tabs.tidy(false);
  } else if (input.action === "resume") {
    const trialRow = run.pause?.cause === "trial" ? undefined : run.trialRow;
    if (run.state === "paused") await runner.save({ ...(await resumed(run, hub)), trialRow });
  } else if (run.state !== "paused") {
    const isPerson = call.caller.client.id === PERSON_ID;
    await runner.pause(
      isPerson
        ? { cause: "person", message: "You paused it." }
        : { cause: "client", message: "Whoever started it has paused it." },
    );
  }
  if (run.state === "running") (await allRuns()).start(runner);
}

/** A client can't undo what the person has decided, nor send a row that may have run, without asking. */
async function aimAtChange(input: Input, context: ToolContext): Promise<Target | undefined> {
  const { run } = await runnerOf(input.runId, context);
  if (input.action === "pause" || input.action === "cancel") return undefined;
  const now = { ...run, ...termsNow(run, context.hub) };
  const isRetried = input.action === "retry" ? retriedBy(input, now) : () => false;
  const rows = (await readRows(run.id)).filter((row) => run.schedule || row.status === "waiting" || isRetried(row));
  const repeats = run.schedule ? 0 : rows.filter((row) => row.status !== "waiting" && !isSafeToRetry(row)).length;
  const wasStoppedByPerson = /^(person|denied|imported)$/.test(run.pause?.cause ?? "") || run.state === "cancelled";
  const hasNewTerms = run.pause?.cause === "revoked" || !!obstacleTo(run, context.hub);
  if (!wasStoppedByPerson && !hasNewTerms && !repeats) return undefined;
  const { title, tool } = now;
  const schedule = run.schedule?.cron;
  return {
    ...targetOfRun(now),
    limit: schedule || run.pause?.cause === "person" ? "once" : "now",
    act: { verb: "Go on with the run of", element: title },
    startsRun: {
      title,
      inputSchema: tool.inputSchema,
      rows: rows.map((row) => row.arguments),
      unfit: 0,
      repeats,
      schedule,
    },
  };
}

export const changeRun = defineTool({
  name: CHANGE_RUN_TOOL,
  description: "Pauses, resumes or cancels a run, or retries its refused and not_run rows.",
  input: Input,
  aim: aimAtChange,
  async run(input, context) {
    const runner = await runnerOf(input.runId, context);
    context.call.markSent();
    await (await allRuns()).changing(runner, () => change(runner, input, context));
    if (runner.run.state !== "running") await waitForRun(runner, HALT_SECONDS, context.call);
    return reportOn(runner, 1, context);
  },
});
