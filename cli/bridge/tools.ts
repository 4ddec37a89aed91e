import type { RequestOptions } from "@modelcontextprotocol/sdk/shared/protocol.js";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { HubError, invalidArguments, unknownTool } from "../../lib/shared/calls/errors";
import { FAILURES } from "../../lib/shared/calls/failures";
import { findsResult } from "../../lib/shared/calls/finds";
import { type Outcome, outcomeSoFar } from "../../lib/shared/calls/outcome";
import { wordLostAnswer } from "../../lib/shared/calls/wording";
import { ERROR_KEY, isRecipe, STEP_KEY } from "../../lib/shared/protocol/contract";
import { FindArguments } from "../../lib/shared/protocol/find-tools";
import { asGiven } from "../../lib/shared/protocol/output";
import { issuesOfZod } from "../../lib/shared/schema/issues";
import { toolsWhere, traitsOf } from "../../lib/shared/tools/traits";
import type { JsonObject } from "../../lib/shared/util/json";
import type { BrowserLink, Listed } from "./browser-link";
import type { Browsers } from "./browsers";
import { isBuiltInName } from "./names";
import { withHubNames } from "./rename-arguments";
import { withDesktopNames } from "./rename-results";
import { statusOf } from "./status";

const CallArguments = z.object({
  name: z.string().describe("The tool's name, as find_tools gives it."),
  arguments: z.record(z.string(), z.unknown()).default({}).describe("Its arguments, which must fit its input schema."),
});

/** What `serve --tools few` lists. `call_tool` reaches the rest. */
export const FEW_TOOLS = new Set(["call_tool", ...toolsWhere(({ isCore }) => isCore)]);

const isFindTools = (name: string): boolean => /^(p\d+_)?find_tools$/.test(name);

function describe(name: string, description: string, input: z.ZodType, annotations?: object): Listed[number] {
  const { $schema: _dialect, ...inputSchema } = z.toJSONSchema(input, { io: "input" });
  return { name, description, inputSchema, annotations };
}

/** Every browser's tools, after the two that are always there for clients that never list again. */
export async function listTools(browsers: Browsers): Promise<Listed> {
  const served = await browsers.list("tools/list");
  const { obstacle } = statusOf(browsers);
  const finds =
    "Searches the tools that the person's browser tabs offer right now, and gives their input schemas. Your list of tools may be out of date, so look here first, then use call_tool. Under `closed` come tools of sites that aren't open now: give such a url to its openWith tool.";
  return [
    describe(
      "find_tools",
      obstacle ? `${finds} When this list was made it had no other tools: ${obstacle.message}` : finds,
      FindArguments,
      { readOnlyHint: true },
    ),
    describe("call_tool", "Calls a tool that find_tools gave, whether or not it is in your list.", CallArguments),
    ...served.filter(({ name }) => !isFindTools(name)),
  ];
}

function parse<T>(schema: z.ZodType<T>, args: unknown): T {
  const { data, error } = schema.safeParse(args);
  if (!error) return data;
  throw invalidArguments(issuesOfZod(error));
}

function failIfUnserved(browsers: Browsers): void {
  const { obstacle } = statusOf(browsers);
  if (obstacle) throw new HubError(obstacle.code, `Nothing ran. ${obstacle.message}`);
}

export async function forward(
  link: BrowserLink,
  name: string,
  args: JsonObject,
  options?: RequestOptions,
  _meta?: JsonObject,
): Promise<CallToolResult> {
  let soFar: Outcome = { status: "unknown" };
  const onprogress: RequestOptions["onprogress"] = (progress) => {
    soFar = outcomeSoFar(progress) ?? soFar;
    options?.onprogress?.(progress);
  };
  const watched = isRecipe({ name }) || traitsOf(name)?.runsSteps ? { ...options, onprogress } : options;
  const named = await withHubNames(link, name, args);
  const result = await link
    .request("tools/call", { name, arguments: named, _meta }, watched)
    .catch((error: unknown) => {
      if (link.isOpen) throw error;
      const text = `The browser closed, or Tabwire stopped, before the call answered. ${wordLostAnswer(name, soFar)}`;
      throw new HubError("no_browser", text, { ...soFar, message: FAILURES.no_browser.message });
    });
  const given = result as CallToolResult;
  // A recipe's result may be a site's.
  if (isBuiltInName(name) && !isRecipe({ name })) return withDesktopNames(given, (hubName) => link.rename(hubName));
  // This is the one error of the hub's that quotes the tool's name. From a recipe's step, it is about another tool.
  const isGone = given._meta?.[ERROR_KEY] === "unknown_tool" && !given._meta[STEP_KEY];
  return isGone ? unknownTool(link.rename(name)).toResult() : given;
}

/** Asks every profile, and takes their best matches in turn. */
async function findTools(browsers: Browsers, args: JsonObject, options?: RequestOptions): Promise<CallToolResult> {
  const { limit } = parse(FindArguments, args);
  await browsers.list("tools/list");
  failIfUnserved(browsers);
  const links = browsers.links.filter(({ access }) => access === "granted");
  const results = await Promise.all(links.map((link) => forward(link, "find_tools", args, options)));
  const merged: JsonObject = {};
  for (const [index, result] of results.entries()) {
    if (result.isError) return result;
    const link = links[index] as BrowserLink;
    for (const [key, value] of Object.entries(result.structuredContent ?? {})) {
      if (typeof value === "number") merged[key] = Number(merged[key] ?? 0) + value;
      else if (!Array.isArray(value)) merged[key] = value;
      else {
        // A closed site has to be opened in the profile that remembers it, where the person is signed in.
        const own = key === "closed" ? value.map((match) => ({ ...match, openWith: link.rename("open_page") })) : value;
        const earlier = (merged[key] ?? []) as unknown[];
        const turns = Array.from({ length: limit }, (_, rank) => [
          ...earlier.slice(rank, rank + 1),
          ...own.slice(rank, rank + 1),
        ]);
        merged[key] = turns.flat().slice(0, limit);
      }
    }
  }
  return findsResult(merged, limit);
}

/** `call_tool` ends in the same request to the hub as a direct call, and so in the same permissions. */
export async function callTool(
  browsers: Browsers,
  name: string,
  args: JsonObject,
  options?: RequestOptions,
): Promise<CallToolResult> {
  try {
    if (name === "find_tools") return await findTools(browsers, args, options);
    if (name === "call_tool") {
      const inner = parse(CallArguments, args);
      // It has no output schema for a client to hold the result to.
      return asGiven(await callTool(browsers, inner.name, inner.arguments, options));
    }
    const found = await browsers.resolve("tools/list", name);
    if (found) return await forward(found.link, found.hubName, args, options);
    failIfUnserved(browsers);
    throw new HubError(
      "unknown_tool",
      `There is no tool named ${name.slice(0, 100)} now, so nothing ran. Use find_tools to see what there is.`,
    );
  } catch (error) {
    options?.signal?.throwIfAborted();
    return HubError.from(error).toResult();
  }
}
