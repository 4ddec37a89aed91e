import type { LogEntry } from "../../data/log/entries";
import { outcomeOf } from "../../shared/calls/outcome";
import { ERROR_KEY, isRecipe } from "../../shared/protocol/contract";
import type { ClientLabel } from "../../shared/protocol/control";
import { wordFilter } from "../../shared/search/words";
import { traitsOf } from "../../shared/tools/traits";
import { identify } from "../approvals/wording";
import type { CallState } from "../results/outcome-words";
import { labelOf } from "../results/outcome-words";

const DECISIONS: Record<string, string> = {
  "by hand": "Run by hand",
  "no site": "Not asked: it touches no site",
  trusted: "Not asked: the client is fully trusted",
  "read-only": "Not asked: it is read-only",
  granted: "Not asked: a grant covers it",
  asked: "You were asked",
  "allowed once": "You allowed it once",
  "allowed for now": "You allowed it for that chat or connection",
  "always allowed": "You allowed it for good",
  denied: "Denied by you, or by ten minutes of silence",
  hidden: "Refused: the site is hidden from this client",
  refused: "Refused before it ran",
};

export const decisionText = ({ decision }: LogEntry): string => DECISIONS[decision] ?? decision;

/** `code` is from `codeOf`. Entries of earlier releases have only that, and no `ending`. */
export function stateOfEntry({ ending, address }: LogEntry, code: string): CallState {
  if (ending) return ending;
  if (code === "running" || code === "waiting") return { status: code === "running" ? code : "approval" };
  if (code === "ok" || code === "tool_error") return { status: code === "ok" ? "done" : "refused" };
  if (code === "interrupted") return { status: "unknown", message: "Tabwire stopped before this ended." };
  const outcome = outcomeOf({ content: [], isError: true, _meta: { [ERROR_KEY]: code } });
  // Such an entry doesn't tell whether steps ran before the one that failed.
  return isRecipe({ name: address }) || traitsOf(address)?.runsSteps ? { ...outcome, status: "unknown" } : outcome;
}

/** One line for a client. The name that it gave is in quotes, after the start of its ID if it is an extension. */
export function clientText({ id, name }: ClientLabel): string {
  const { kind, noun, key } = identify(id, name);
  if (!key) return kind === "app" ? name : noun;
  return kind === "extension" ? `${noun} ${key.slice(0, 8)}…${name && ` “${name}”`}` : `${noun} “${key}”`;
}

/** Whether each word of `query` is somewhere in the entry. */
export function matches(entry: LogEntry, code: string, query: string): boolean {
  const { client, origin, tool, address, arguments: args } = entry;
  const outcome = `${labelOf(stateOfEntry(entry, code))} ${code.replaceAll("_", " ")}`;
  const texts = [client.id, clientText(client), origin, tool, address, args, decisionText(entry), outcome];
  return wordFilter(query)(texts.join("\n"));
}
