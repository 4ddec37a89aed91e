import type { ScopeKey } from "../../data/policy/scopes";
import { batchesOfRows, readRows, writeRun } from "../../data/runs/database";
import { cancelled } from "../../shared/calls/errors";
import type { Pause } from "../../shared/runs/format";
import { countRows, isActive, type Row, type Run } from "../../shared/runs/format";
import { hasFailed } from "../../shared/runs/report";
import { messageOf, tracing } from "../../shared/util/errors";
import { Call } from "../hub/call";
import type { Caller } from "../hub/client";
import type { Hub } from "../hub/hub";
import type { CallProgress } from "../hub/source";
import { notify } from "./notices";
import { obstacleTo, scopeOfRun } from "./permission";
import type { RowEnd, RunCall } from "./row";
import { takePicture, takeRow } from "./row";
import { RunTabs } from "./tabs";

const BATCH = 200;
const MOST_MISSES = 3;
const MOST_PICTURES = 100;
const CUT_OFF = "Tabwire was stopped in the middle of this row.";

type Move = [from: Row, to: Row];

/** Works through one run's rows, and is the only one to change it. */
export class Runner {
  readonly tabs: RunTabs;
  /** Settles when no row is under way any more. */
  idle: Promise<void> = Promise.resolve();
  isWorking = false;
  #call?: Call;
  /** A row that has ended, and is stored together with the start of the next. */
  #unsaved?: Move;
  #pictures = 0;

  constructor(
    private readonly hub: Hub,
    readonly run: Run,
    private readonly events: { onChange(): void; onStop(runner: Runner): Promise<void> },
    tabIds?: number[],
  ) {
    this.tabs = new RunTabs(run, tabIds);
  }

  /** Stores changes to the run and its rows together. If that fails, the counts are as before. */
  async save(changes: Partial<Run> = {}, moves: Move[] = []): Promise<void> {
    const { run } = this;
    const { state, pause, schedule, trialRow } = run;
    const count = (by: number): void => {
      for (const [from, to] of moves) {
        run.counts[from.status] -= by;
        run.counts[to.status] += by;
      }
    };
    Object.assign(run, changes, { updatedAt: Date.now() });
    count(1);
    try {
      await writeRun(
        run,
        moves.map(([, to]) => to),
      );
    } catch (error) {
      count(-1);
      // A stop holds even if it can't be stored. A start doesn't.
      if (changes.state && isActive(run)) Object.assign(run, { state, pause, schedule, trialRow });
      throw error;
    } finally {
      this.events.onChange();
    }
  }

  /** Changes each row for which `change` gives something. */
  async changeRows(change: (row: Row) => Partial<Row> | false | undefined, changes?: Partial<Run>): Promise<void> {
    const moves = (await readRows(this.run.id)).flatMap((row): Move[] => {
      const changed = change(row);
      return changed ? [[row, { row: row.row, arguments: row.arguments, status: row.status, ...changed }]] : [];
    });
    await this.save(changes, moves);
  }

  /** After the worker has stopped: the row that was under way may have run, and is never sent again. */
  async recover(): Promise<void> {
    this.run.counts = countRows(await readRows(this.run.id));
    await this.changeRows(({ status }) => status === "pending" && { status: "unknown", message: CUT_OFF }, {
      waitsFor: undefined,
    });
  }

  /** The row that is under way is finished first, unless it only waits for the person. */
  halt(changes: Pick<Run, "state" | "pause" | "trialRow">): Promise<void> {
    if (this.run.waitsFor) this.#call?.stop(cancelled());
    return this.save(changes).catch(() => {});
  }

  pause(pause: Pause): Promise<void> {
    const isNews = pause.cause !== "person" && pause.cause !== "client";
    this.run.isUnseen ||= isNews;
    return this.halt({ state: "paused", pause });
  }

  /** The permissions or the recipes have changed. */
  review(): void {
    this.#call?.review();
    const obstacle = isActive(this.run) && obstacleTo(this.run, this.hub);
    if (obstacle) void this.pause(obstacle);
  }

  /** Starts on the waiting rows. Its state must be stored as `running` already. */
  work(): void {
    if (this.isWorking) return;
    this.isWorking = true;
    this.idle = this.#work().catch(tracing("working through a run"));
  }

  async #work(): Promise<void> {
    const { run, hub } = this;
    hub.gate.scopes.add(this.#scope, scopeOfRun(run));
    try {
      await this.tabs.save();
      await this.#takeRows();
      await this.#store();
    } catch (error) {
      const message = `Tabwire can't keep its record of the rows, so it sent no more. ${messageOf(error)}`;
      await this.pause({ cause: "storage", message });
    }
    hub.gate.scopes.close(this.#scope, false);
    await this.events.onStop(this).finally(() => {
      this.isWorking = false;
    });
    // It may have been resumed meanwhile.
    if (run.state === "running") this.work();
    this.events.onChange();
  }

  get #scope(): ScopeKey {
    return { client: this.run.client.id, id: `run ${this.run.id}`, isChat: true };
  }

  async #store(...moves: Move[]): Promise<void> {
    await this.save({}, [...(this.#unsaved ? [this.#unsaved] : []), ...moves]);
    this.#unsaved = undefined;
  }

  async #takeRows(): Promise<void> {
    const { run } = this;
    let misses = 0;
    for await (const batch of batchesOfRows(run.id, BATCH))
      for (const waiting of batch) {
        if (waiting.status !== "waiting") continue;
        this.review();
        if (run.state !== "running") return;
        if (run.trialRow && waiting.row > run.trialRow)
          return this.pause({
            cause: "trial",
            message: "The first row has been tried. Check it on the site, then run the rest.",
          });
        if (misses === MOST_MISSES)
          return this.pause({ cause: "failures", message: "Three rows in a row weren't done." });
        const startedAt = Date.now();
        const started: Row = { ...waiting, status: "pending" };
        await this.#store([waiting, started]);
        const { row, pause } = await this.#take(started);
        this.#unsaved = [started, row];
        const ms = Date.now() - startedAt;
        run.msPerRow = 0.8 * (run.msPerRow ?? ms) + 0.2 * ms;
        misses = row.status === "done" ? 0 : misses + 1;
        if (pause && run.state === "running") return this.pause(pause);
      }
  }

  async #take(started: Row): Promise<RowEnd> {
    const { run, tabs, hub } = this;
    const call: RunCall = (name, args) => {
      this.#call = new Call(hub, this.#callerFor(started), (update) => this.#hear(update));
      return this.#call.tool(name, args);
    };
    await tabs.tidy(true);
    const end = await takeRow(run, started, call, tabs, hub);
    run.waitsFor = undefined;
    run.read = [...new Set([...run.read, ...hub.gate.scopes.get(this.#scope).read])];
    if (!run.tool.origin && hasFailed(end.row) && tabs.last !== undefined && this.#pictures++ < MOST_PICTURES)
      end.row.hasPicture = await takePicture(run, end.row, call, tabs.last);
    this.#call = undefined;
    return end;
  }

  #callerFor({ row }: Row): Caller {
    const { client, chat, sites, allowed, schedule, title } = this.run;
    const run = { sites, allowed, isSchedule: !!schedule, place: { title, row }, tabs: this.tabs };
    return { client, scope: this.#scope, chat: chat ? { id: chat } : undefined, run };
  }

  #hear({ person, isApproval }: CallProgress): void {
    const waitsFor = person ? (isApproval ? "approval" : "turn") : undefined;
    if (waitsFor === this.run.waitsFor) return;
    this.save({ waitsFor }).catch(() => {});
    if (waitsFor) notify(this.run, "It waits for you.");
  }
}
