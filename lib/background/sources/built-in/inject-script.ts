import { z } from "zod";
import { QUIET_AFTER_CHANGE_MS, waitForQuiet } from "../../../data/tabs/settling";
import { type InjectedParts, RUNTIME, sourcesOf } from "../../../data/user-scripts/injection";
import { PageFault } from "../../../data/user-scripts/stored";
import { areScriptsAllowed, SWITCH_ADVICE } from "../../../data/user-scripts/switch";
import { HubError } from "../../../shared/calls/errors";
import { dataResult } from "../../../shared/calls/results";
import {
  describeFault,
  INJECT_TOOL,
  MAX_SCRIPT_LENGTH,
  type UserScriptReport,
} from "../../../shared/protocol/user-scripts";
import type { JsonObject } from "../../../shared/util/json";
import { pause, poll, within } from "../../../shared/util/time";
import type { Hub } from "../../hub/hub";
import { aimAtTab, PATIENCE_MS, TabId, type TabTarget } from "../../tools/tab-target";
import { defineTool } from "../../tools/tool";
import { watchConsole } from "./console-watch";

const LISTING_MS = 2000;

const PageReport = z.object({
  done: z.boolean(),
  tools: z.array(z.string().max(2048)).max(5000),
  fault: PageFault.optional(),
});

const Input = z.object({
  code: z.string().min(1).max(MAX_SCRIPT_LENGTH).describe("Plain JavaScript. It may use await, but not import."),
  wait_for_tools: z.boolean().default(true).describe("Fail if no tool comes."),
  timeout: z.int().min(100).max(60_000).default(5000).describe("Milliseconds."),
  tabId: TabId,
});

async function requireSwitch(): Promise<void> {
  if (await areScriptsAllowed()) return;
  const message = `Chrome doesn't let Tabwire run scripts yet, so nothing ran. Tell the person: ${SWITCH_ADVICE} Scripts, in Tabwire's options, leads there.`;
  throw new HubError("user_scripts_off", message);
}

/** Chrome runs it in the approved document or not at all. */
async function execute({ tabId, documentId }: TabTarget, js: InjectedParts): Promise<unknown> {
  const target = { tabId, documentIds: [documentId] };
  const running = chrome.userScripts.execute({ target, js, world: "MAIN", injectImmediately: true });
  const results = await within(
    PATIENCE_MS,
    running.catch(() => []),
  );
  if (!results) throw new HubError("tab_frozen", "The page has stopped answering. Look for an endless loop.");
  if (!results[0]) throw new HubError("navigated", "The page has closed or changed. The script's tools are gone.");
  return results[0].result;
}

async function readReport(target: TabTarget, id: string): Promise<UserScriptReport> {
  const report = PageReport.safeParse(await execute(target, [{ code: `${RUNTIME}.report("${id}")` }])).data;
  if (report) return report;
  throw new HubError("page_error", "The page has hidden what became of the script.");
}

/** Which of these tools the catalog lists. It leaves out one that no client could take. */
function lookUp({ catalog }: Hub, { tabId, origin }: TabTarget, names: string[]) {
  const [, listing] =
    catalog.listings.entries().find(([it]) => it.origin === origin && it.place?.tabId === tabId && !it.place.frameId) ??
    [];
  const tools: JsonObject[] = [];
  const leftOut: { name: string; reason?: string }[] = [];
  for (const name of names) {
    const { description, inputSchema, name: listedName } = listing?.entries.get(`tool ${name}`)?.definition ?? {};
    if (listedName) tools.push({ name: listedName, description, inputSchema });
    else leftOut.push({ name, reason: listing?.leftOut.get(`tool ${name}`)?.error });
  }
  return { tools, leftOut };
}

export const injectScript = defineTool({
  name: INJECT_TOOL,
  description:
    "Runs JavaScript in a page, to give the site tools with document.modelContext.registerTool({ name, description, inputSchema, execute }). They last until the page unloads or you inject again. The person is asked each time.",
  input: Input,
  annotations: { openWorldHint: true },
  async aim({ tabId }, context) {
    await requireSwitch();
    return aimAtTab(tabId, context, { tool: INJECT_TOOL, readOnly: false, hasArguments: true, limit: "once" });
  },
  async run({ code, wait_for_tools: needsTools, timeout }, { hub, call }, target) {
    await requireSwitch();
    await within(PATIENCE_MS, watchConsole(target));
    call.markSent();
    const id = crypto.randomUUID();
    await execute(target, sourcesOf(code, id, "injected"));
    await poll(timeout, async () => {
      const { done, tools, fault } = await readReport(target, id);
      if (call.signal.aborted || fault || (done && (!needsTools || tools.length))) return true;
      return pause(50).then(() => undefined);
    });
    await waitForQuiet(target.tabId, hub.changedAt, QUIET_AFTER_CHANGE_MS);

    const { done, tools: names, fault } = await readReport(target, id);
    await poll(LISTING_MS, () => lookUp(hub, target, names).leftOut.every(({ reason }) => reason) || undefined);
    const { tools, leftOut } = lookUp(hub, target, names);
    const problems = [
      fault && `The script failed: ${describeFault(fault)}`,
      ...leftOut.map(
        ({ name, reason }) => `${name} is not listed. ${reason ?? "The page's permissions policy may forbid tools."}`,
      ),
      !fault && needsTools && !names.length && `The script registered no tool within ${timeout} ms.`,
    ].filter(Boolean);
    const { tabId, origin } = target;
    const result = dataResult({ tabId, origin, tools, error: fault, stillRunning: (!done && !fault) || undefined });
    if (!problems.length) return result;
    return { ...result, isError: true, content: [{ type: "text", text: problems.join("\n") }, ...result.content] };
  },
});
