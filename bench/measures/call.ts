import { alternate, callTimer, ms, row } from "../kit";

export async function call({ start, sites }) {
  const timers = [];
  for (const side of ["tabwire", "plain", "floor"]) timers.push(await callTimer(await start(side), sites));
  const [ours, plain, floor] = await alternate(25, ...timers);
  return [
    row("A call, against the plain hub", ours / plain, 0.7, "×", `${ms(ours)} and ${ms(plain)}`),
    row("A call, against bare ports", ours / floor, 1.6, "×", `${ms(ours)} and ${ms(floor)}`),
  ];
}
