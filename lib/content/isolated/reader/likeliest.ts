import { fold } from "../../../shared/search/words";
import type { Line } from "./lines";
import { locatorOf } from "./locator";
import { outlineOf } from "./outline";

const pairsOf = (name: string): string[] => [...fold(name).matchAll(/(?=(\S\S))/g)].map(([, pair = ""]) => pair);

/** The element that a step whose own is gone most likely meant. It is only ever offered to the person. */
export function likeliest(role: string, name: string): { ref: string; near?: string } | null {
  const wanted = pairsOf(name);
  function scoreOf(line: Line): number {
    const own = pairsOf(line.name);
    const shared = wanted.filter((pair) => own.includes(pair)).length;
    return (2 * shared) / (wanted.length + own.length || 1) + (line.role === role ? 0.4 : 0);
  }
  const scored = outlineOf().flatMap((line) => (line.ref ? [{ line, score: scoreOf(line) }] : []));
  const [best, next] = scored.sort((a, b) => b.score - a.score);
  return (best && best.score >= 0.4 && best.score > (next?.score ?? 0) && locatorOf(best.line.element)) || null;
}
