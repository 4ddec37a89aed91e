import { permissions } from "../../data/policy/permissions";
import { recipes } from "../../data/recipes/stored";
import { deleteRun, listRuns, readRows, writeRun } from "../../data/runs/database";
import type { Pause, Row, Run } from "../../shared/runs/format";
import { isActive } from "../../shared/runs/format";
import { hasFailed, summaryOf } from "../../shared/runs/report";
import { messageOf, tracing } from "../../shared/util/errors";
import { batched } from "../../shared/util/time";
import type { BadgeNotice } from "../hub/badge";
import type { Hub } from "../hub/hub";
import { CANCELLED_ON_BAR } from "../page-actions/debugger/session";
import { badgeFor, notify } from "./notices";
import { REVOKED } from "./permission";
import { Runner } from "./runner";
import { beginTime, endTime } from "./schedules";
import { tabsOfRuns } from "./tabs";

const ALARM = "runs";
/** Chrome's shortest. It starts another worker if this one is stopped in the middle of a run. */
const WATCHDOG_MINUTES = 0.5;
const KEEP_ALIVE_MS = 20_000;
const KEPT_RUNS = 50;
const BADGE_MS = 200;

const isRunning = ({ state }: Run): boolean => state === "running";

/** All runs and schedules. */
export class Runs {
  readonly ready: Promise<void>;
  readonly #runners = new Map<string, Runner>();
  readonly #listeners = new Set<() => void>();
  #alarm = "";

  constructor(
    private readonly hub: Hub,
    private readonly setBadge: (notice?: BadgeNotice) => void,
  ) {
    this.ready = Promise.resolve(hub.starting)
      .then(() => this.load())
      .catch(tracing("loading the runs"));
    const review = (): void => {
      for (const runner of this.#runners.values()) runner.review();
    };
    hub.gate.onChange(review);
    void this.ready.then(() => this.#pauseOnBlocks());
    recipes.subscribe(review);
    hub.gate.onRevoked = (client) => this.#pauseAll(REVOKED, (run) => run.client.id === client && isRunning(run));
    // The person's own next action would bring the debugger back unasked.
    chrome.debugger.onDetach.addListener((_target, reason) => {
      if (reason === "canceled_by_user") this.#pauseAll({ cause: "denied", message: CANCELLED_ON_BAR }, isRunning);
    });
    chrome.alarms.onAlarm.addListener(({ name }) => name === ALARM && this.ready.then(() => this.#beginDue()));
    // Having a listener is what starts the worker with the browser.
    chrome.runtime.onStartup.addListener(() => {});
    setInterval(() => this.#all.some(isRunning) && chrome.runtime.getPlatformInfo(), KEEP_ALIVE_MS);
  }

  /** Your own calls pass any block, but a run of yours may go on long after you have set one. */
  #pauseOnBlocks(): void {
    let known = permissions.get().value.blockedSites;
    permissions.subscribe(() => {
      const added = permissions.get().value.blockedSites.filter((site) => !known.includes(site));
      known = permissions.get().value.blockedSites;
      const isBlocked = (run: Run): boolean => isActive(run) && run.sites.some((site) => added.includes(site));
      this.#pauseAll({ cause: "revoked", message: "You have blocked its site." }, isBlocked);
    });
  }

  #pauseAll(pause: Pause, isMeant: (run: Run) => boolean): void {
    for (const runner of this.#runners.values()) if (isMeant(runner.run)) void runner.pause(pause);
  }

  get #all(): Run[] {
    return [...this.#runners.values()].map(({ run }) => run);
  }

  find(id: string): Runner | undefined {
    return this.#runners.get(id);
  }

  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Takes up the stored runs that it doesn't have yet. */
  async load(): Promise<void> {
    const [stored, tabs] = await Promise.all([listRuns(), tabsOfRuns.load()]);
    for (const run of stored.filter(({ id }) => !this.#runners.has(id))) {
      const runner = this.#runnerFor(run, tabs.get(run.id));
      if (run.counts.pending || run.state === "running") await runner.recover().catch(tracing("recovering a run"));
      if (run.state === "cancelled" && run.counts.waiting) await dropWaiting(runner).catch(tracing("cancelling a run"));
      if (run.state !== "running") continue;
      if (tabs.has(run.id) || !run.counts.waiting) runner.work();
      else if (run.schedule) await endTime(runner);
      else {
        await runner.pause({ cause: "restart", message: "The browser was closed while it ran." });
        notify(run, "It is paused, since the browser was closed.");
      }
    }
    await this.#beginDue();
  }

  #runnerFor(run: Run, tabIds?: number[]): Runner {
    const events = { onChange: () => this.#changed(), onStop: (runner: Runner) => this.#stopped(runner) };
    const runner = new Runner(this.hub, run, events, tabIds);
    this.#runners.set(run.id, runner);
    return runner;
  }

  async add(run: Run, rows: Row[]): Promise<Runner> {
    await writeRun(run, rows);
    const runner = this.#runnerFor(run);
    if (run.state === "running") this.start(runner);
    const ended = this.#all.filter(({ state }) => state === "finished" || state === "cancelled");
    for (const { id } of ended.sort((a, b) => b.updatedAt - a.updatedAt).slice(KEPT_RUNS)) await this.delete(id);
    this.#changed();
    return runner;
  }

  start(runner: Runner): void {
    this.#setAlarm();
    runner.work();
  }

  async delete(id: string): Promise<void> {
    await deleteRun(id);
    this.#runners.delete(id);
    this.#changed();
  }

  /** Waits its turn among the changes to this run, so that a double click retries nothing twice. */
  changing<Result>({ run }: Runner, change: () => Promise<Result>): Promise<Result> {
    return navigator.locks.request(`changing run ${run.id}`, change);
  }

  /** No row is under way. A run that waits for a sign-in keeps its tab for that. */
  async #stopped(runner: Runner): Promise<void> {
    const { run } = runner;
    if (run.pause?.cause !== "sign_in") await runner.tabs.tidy(false);
    await this.changing(runner, async () => {
      if (run.state === "running" && run.counts.waiting) return;
      if (run.pause?.cause !== "sign_in") tabsOfRuns.remove(run.id);
      if (run.state === "cancelled") await dropWaiting(runner);
      else if (run.schedule && (run.state === "running" || run.pause?.cause === "failures")) await endTime(runner);
      else if (run.state === "running") {
        await runner.save({ state: "finished", isUnseen: true });
        notify(run, summaryOf(run, (await readRows(run.id)).filter(hasFailed)));
      } else if (run.pause && run.isUnseen) notify(run, `Paused. ${run.pause.message}`);
    }).catch((error) => runner.pause({ cause: "storage", message: messageOf(error) }));
  }

  async #beginDue(): Promise<void> {
    for (const runner of this.#runners.values()) {
      const isDue = (): boolean =>
        runner.run.state === "scheduled" && (runner.run.schedule?.nextAt ?? Number.NaN) <= Date.now();
      if (isDue())
        await this.changing(runner, async () => isDue() && beginTime(runner).then(() => this.start(runner))).catch(
          (error) => runner.pause({ cause: "storage", message: messageOf(error) }),
        );
    }
    // An alarm that fires once is gone by now, so it must be set again whatever it was.
    this.#alarm = "?";
    this.#changed();
  }

  #changed(): void {
    for (const listener of [...this.#listeners]) listener();
    this.#showSoon();
  }

  readonly #showSoon = batched(BADGE_MS, () => {
    this.setBadge(badgeFor(this.#all));
    this.#setAlarm();
  });

  /** Older Chrome may drop alarms at a restart, so they are set from what is stored. */
  #setAlarm(): void {
    const when = Math.min(
      ...this.#all.flatMap(({ state, schedule }) => (state === "scheduled" && schedule?.nextAt) || []),
    );
    const isWorking = this.#all.some(isRunning);
    const wanted = isWorking ? { periodInMinutes: WATCHDOG_MINUTES } : Number.isFinite(when) ? { when } : undefined;
    const key = JSON.stringify(wanted ?? null);
    if (key === this.#alarm) return;
    this.#alarm = key;
    void (wanted ? chrome.alarms.create(ALARM, wanted) : chrome.alarms.clear(ALARM));
  }
}

export const dropWaiting = (runner: Runner): Promise<unknown> =>
  runner.changeRows(({ status }) => status === "waiting" && { status: "not_run", message: "The run was cancelled." });

let runs: Runs;

export function startRuns(hub: Hub, setBadge: (notice?: BadgeNotice) => void): void {
  runs = new Runs(hub, setBadge);
}

export const allRuns = (): Promise<Runs> => runs.ready.then(() => runs);
