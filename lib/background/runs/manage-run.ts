import { z } from "zod";
import { cannotRun, invalidArguments, unknownTool } from "../../shared/calls/errors";
import type { Answer } from "../../shared/calls/results";
import { PERSON_ID } from "../../shared/policy/decide";
import { MANAGE_RUN_TOOL, type Row, type Run } from "../../shared/runs/format";
import { hasFailed } from "../../shared/runs/report";
import { fitRow } from "../../shared/runs/values";
import { issuesOfZod } from "../../shared/schema/issues";
import { isWebUrl, webOriginOf } from "../../shared/util/web-tabs";
import type { BuiltInTool } from "../tools/tool";
import { NO_SITE } from "../tools/tool";
import { runnerOf } from "./get-run";
import type { Runner } from "./runner";
import { allRuns, type Runs } from "./runs";
import { beginTime } from "./schedules";
import { recipeOf } from "./tool";

const row = z.int().min(1);

const Request = z.discriminatedUnion("action", [
  /** The person has looked at the run, which clears the badge. */
  z.object({ action: z.enum(["seen", "delete", "show_tab", "run_now"]), runId: z.string() }),
  z.object({ action: z.literal("mark_done"), runId: z.string(), row }),
  /** Gives a row that isn't done new values. A retry then runs it. */
  z.object({ action: z.literal("correct"), runId: z.string(), row, arguments: z.looseObject({}) }),
  z.object({ action: z.literal("tell_changes"), runId: z.string(), isOn: z.boolean() }),
  /** A backup has added schedules to the database. */
  z.object({ action: z.literal("load") }),
]);

/** Where its recipe starts, since a site's front page may be no part of the app. */
function firstPageOf(run: Run): string | undefined {
  const [step] = recipeOf(run)?.steps ?? [];
  const url = step && "tool" in step ? String(step.arguments.url) : "";
  return isWebUrl(url) && !url.includes("{{") ? url : run.sites.find(webOriginOf);
}

async function manage(
  request: Exclude<z.infer<typeof Request>, { action: "load" }>,
  runner: Runner,
  runs: Runs,
): Promise<unknown> {
  const { run } = runner;
  const isNamed = (one: Row): boolean => "row" in request && one.row === request.row && hasFailed(one);
  switch (request.action) {
    case "seen":
      return runner.save({ isUnseen: false });
    case "tell_changes":
      return runner.save({ ignoresChanges: !request.isOn });
    case "show_tab":
      return (await runner.tabs.show()) || chrome.tabs.create({ url: firstPageOf(run) });
    case "delete":
      if (runner.isWorking) throw cannotRun("Cancel the run first.");
      await runner.tabs.tidy(false);
      return runs.delete(run.id);
    case "run_now":
      if (run.state !== "scheduled") throw cannotRun("Switch the schedule on first.");
      await beginTime(runner);
      return runs.start(runner);
    case "mark_done":
      return runner.changeRows((one) => isNamed(one) && { status: "done", message: "You marked it as done." });
    case "correct": {
      const { arguments: args, problem } = fitRow(run.tool.inputSchema, request.arguments, run.conventions);
      if (problem) throw cannotRun(problem);
      return runner.changeRows((one) => isNamed(one) && { ...one, arguments: args });
    }
  }
}

/** What only the person does to a run. */
export const manageRun: BuiltInTool = {
  name: MANAGE_RUN_TOOL,
  describe: () => ({ name: MANAGE_RUN_TOOL, inputSchema: { type: "object" } }),
  async prepare(given, context) {
    if (context.call.caller.client.id !== PERSON_ID) throw unknownTool(MANAGE_RUN_TOOL);
    const { data: request, error } = Request.safeParse(given);
    if (error) throw invalidArguments(issuesOfZod(error));
    async function run(): Promise<Answer> {
      const runs = await allRuns();
      if (!request || request.action === "load") await runs.load();
      else {
        const runner = await runnerOf(request.runId, context);
        await runs.changing(runner, () => manage(request, runner, runs));
      }
      return { value: "Done." };
    }
    return { target: { ...NO_SITE, tool: MANAGE_RUN_TOOL, secrets: ["arguments"] }, run };
  },
};
