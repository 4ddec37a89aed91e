import { Cron } from "croner";

/** The first time after `from` that fits the pattern, in this machine's time zone. Undefined if there is none. */
export const nextTime = (cron: string, from = Date.now()): number | undefined =>
  new Cron(cron).nextRun(new Date(from))?.getTime();

/** What is wrong with a schedule's pattern. */
export function faultOfSchedule(cron: string): string | undefined {
  const fields = cron.trim().split(/\s+/);
  if (fields.length > 5 && !/^\d+$/.test(fields[0] ?? ""))
    return "A schedule runs at most once a minute. Give five fields.";
  const example = 'Give a cron pattern, such as "0 9 * * 1-5".';
  // croner would take a date for a pattern that fits once.
  if (cron.includes(":")) return example;
  try {
    return nextTime(cron) ? undefined : "That time never comes.";
  } catch {
    return example;
  }
}
