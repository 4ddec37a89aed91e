import { nextTime } from "../../shared/runs/schedule";
import { countOf } from "../../shared/util/format";
import { whenOf } from "./words";

export const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/** A schedule in plain choices. `time` is HH:MM, and `weekday` counts from Sunday. */
export interface Timing {
  every: "hour" | "day" | "weekday" | "week";
  time: string;
  weekday: number;
}

export function cronOf({ every, time, weekday }: Timing): string {
  const [hour, minute] = time.split(":").map(Number);
  if (every === "hour") return "0 * * * *";
  return `${minute} ${hour} * * ${{ day: "*", weekday: "1-5", week: weekday }[every]}`;
}

/** A model or an agent may give any pattern. One that has no plain words is shown by its next times. */
export function scheduleInWords(cron: string): string {
  const [, step] = /^\*(?:\/(2|3|5|10|15|20|30))? \* \* \* \*$/.exec(cron) ?? [undefined, "none"];
  if (step !== "none") return step ? `Every ${step} minutes` : "Every minute";
  const [, minute, hour, days] = /^(\d+) (\d+|\*) \* \* (\*|1-5|[0-7])$/.exec(cron) ?? [];
  if (hour === "*" && days === "*")
    return Number(minute) ? `Every hour, at ${countOf(Number(minute), "minute")} past` : "Every hour";
  if (hour && hour !== "*") {
    const time = new Date(2000, 0, 1, Number(hour), Number(minute)).toLocaleTimeString(undefined, {
      timeStyle: "short",
    });
    return `Every ${{ "*": "day", "1-5": "weekday" }[days ?? ""] ?? WEEKDAYS[Number(days) % 7]} at ${time}`;
  }
  const times: number[] = [];
  for (let next = nextTime(cron); next && times.length < 3; next = nextTime(cron, next)) times.push(next);
  return `On ${times.map(whenOf).join("; ")}; and so on (${cron})`;
}
