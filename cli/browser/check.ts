import { setTimeout as delay } from "node:timers/promises";
import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import type { CallToolResult, Tool } from "@modelcontextprotocol/sdk/types.js";
import { pagesOf } from "../../lib/shared/mcp/pages";
import { sourceOf } from "../../lib/shared/protocol/contract";
import { LINT_TABS } from "../../lib/shared/protocol/lint";
import { poll } from "../../lib/shared/util/time";
import { print, printError, textOf } from "../terminal";
import { connectToHub } from "./hub-client";
import type { Browser } from "./launch";
import { type LintFormat, lintTabs } from "./lint";
import { newTab, type Tab } from "./tab";

const POLL_MS = 100;
/** A page never says that it has registered its last tool, so the list must stay the same for this long. */
const QUIET_MS = 500;
const PATIENCE_SECONDS = 15;

interface Page {
  url: string;
  tabId: number;
}

const toolsOf = ({ tabId }: Page, tools: Tool[]): Tool[] => tools.filter((tool) => sourceOf(tool)?.tabId === tabId);

async function openExtensionPage({ cdp, extensionId }: Browser, stop: AbortSignal): Promise<Tab> {
  const tab = await newTab(cdp);
  const deadline = Date.now() + PATIENCE_SECONDS * 1000;
  // Any file of the extension has its origin, and this one runs no code. It can fail just after the extension loads.
  for (;;) {
    try {
      await tab.navigate(`chrome-extension://${extensionId}/manifest.json`);
      await tab.evaluate("chrome.runtime.id");
      return tab;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await delay(POLL_MS, undefined, { signal: stop });
    }
  }
}

async function openInspector({ cdp, extensionId }: Browser): Promise<Tab> {
  const tab = await newTab(cdp);
  await tab.navigate(`chrome-extension://${extensionId}/inspector.html`);
  // An evaluation fails while the tab navigates away from the blank page.
  const isReady = (): Promise<true | undefined> =>
    tab.evaluate<true | undefined>(`"${LINT_TABS}" in globalThis || undefined`).catch(() => undefined);
  if (!(await poll(PATIENCE_SECONDS * 1000, isReady))) throw new Error("The inspector did not open.");
  return tab;
}

async function listTools(client: Client): Promise<Tool[]> {
  const tools: Tool[] = [];
  for await (const page of pagesOf((params) => client.listTools(params))) tools.push(...page.tools);
  return tools;
}

async function settledTools(client: Client, pages: Page[], stop: AbortSignal): Promise<Tool[]> {
  const deadline = Date.now() + PATIENCE_SECONDS * 1000;
  let last = { names: "", since: Date.now() };
  for (;;) {
    const tools = await listTools(client);
    const names = tools.map(({ name }) => name).join();
    if (names !== last.names) last = { names, since: Date.now() };
    const settled = Date.now() - last.since >= QUIET_MS && pages.every((page) => toolsOf(page, tools).length);
    if (settled || Date.now() > deadline) return tools;
    await delay(POLL_MS, undefined, { signal: stop });
  }
}

/** Only a tool that says it changes nothing is safe to call unasked, and only with no arguments to invent. */
async function callOne(client: Client, tools: Tool[], signal: AbortSignal, say: typeof print): Promise<void> {
  const tool = tools.find(({ annotations, inputSchema }) => annotations?.readOnlyHint && !inputSchema.required?.length);
  if (!tool) return say("Called no tool: none is read-only and free of required arguments.");
  say(`Calling ${tool.name} {}`);
  const result = (await client.callTool({ name: tool.name, arguments: {} }, undefined, { signal })) as CallToolResult;
  const text = textOf(result);
  if (result.isError) throw new Error(`${tool.name} failed: ${text}`);
  say(text || "(no content)");
}

/** Opens `urls`, prints each one's tools as an MCP client sees them, and calls one. Throws if a page has none. */
export async function checkPages(
  browser: Browser,
  urls: string[],
  stop: AbortSignal,
  lint?: LintFormat,
): Promise<void> {
  const say = lint === "json" ? printError : print;
  const extensionPage = await openExtensionPage(browser, stop);
  const client = await connectToHub(extensionPage);
  try {
    const pages: Page[] = [];
    for (const url of urls) {
      // The hub knows a tab by its extension API id, which DevTools doesn't give, but an extension page in it does.
      const tab = await openExtensionPage(browser, stop);
      const tabId = await tab.evaluate<number>("chrome.tabs.getCurrent().then(({ id }) => id)");
      await tab.navigate(url);
      pages.push({ url, tabId });
    }

    const tools = await settledTools(client, pages, stop);
    for (const page of pages) {
      const lines = toolsOf(page, tools).map(
        ({ name, annotations }) => `  ${name}${annotations?.readOnlyHint ? "  (read-only)" : ""}`,
      );
      say(`${page.url}\n${lines.join("\n") || "  no tools"}\n`);
    }
    // This comes first, since it tells why a page has no tools.
    const tabIds = pages.map(({ tabId }) => tabId);
    if (lint) await lintTabs(await openInspector(browser), tabIds, lint);
    const empty = pages.filter((page) => !toolsOf(page, tools).length).map(({ url }) => url);
    if (empty.length) throw new Error(`No tools appeared within ${PATIENCE_SECONDS} s on ${empty.join(", ")}`);
    const offered = pages.flatMap((page) => toolsOf(page, tools));
    await callOne(client, offered, stop, say);
  } finally {
    await client.close();
  }
}
