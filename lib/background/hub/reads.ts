import {
  type GetPromptResult,
  GetPromptResultSchema,
  type ReadResourceResult,
  ReadResourceResultSchema,
} from "@modelcontextprotocol/sdk/types.js";
import type { ZodType } from "zod";
import { withoutHubMeta } from "../../shared/calls/definitions";
import { HubError } from "../../shared/calls/errors";
import { fileIdOf } from "../../shared/files/link";
import { appUriOf, isAppUri } from "../../shared/protocol/apps";
import { stampApp } from "./apps";
import type { Call } from "./call";
import { type Catalog, resourceAddress } from "./catalog";
import { FILE_SOURCE } from "./file-reads";
import type { Source } from "./source";

type Sees = (source: Source) => boolean;

function parseAnswer<T extends { _meta?: unknown }>(schema: ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  if (data) return { ...data, _meta: withoutHubMeta(data._meta) };
  throw new HubError(
    "bad_result",
    `The page's answer isn't valid MCP, at ${error?.issues[0]?.path.join(".") || "its root"}.`,
  );
}

export async function getPrompt(
  catalog: Catalog,
  call: Call,
  { name, arguments: args = {} }: { name: string; arguments?: Record<string, string> },
): Promise<GetPromptResult> {
  const value = await call.read("prompt", name, args, () => {
    const entry = catalog.find("prompt", name);
    if (!entry || !call.sees(entry.source.origin))
      throw new HubError(
        "unknown_prompt",
        `There is no prompt named ${name.slice(0, 100)} now. List the prompts again.`,
      );
    const declared = (entry.definition.arguments ?? []) as { name: string; required?: boolean }[];
    const missing = declared.find((argument) => argument.required && !Object.hasOwn(args, argument.name));
    if (missing) throw new HubError("invalid_arguments", `The prompt needs the argument ${missing.name}.`);
    const request = { method: "prompts/get", params: { name: entry.item.name, arguments: args } };
    return { source: entry.source, request, hasArguments: Object.keys(args).length > 0 };
  });
  return parseAnswer(GetPromptResultSchema, value);
}

/** A result's links hold the page's own URIs, so those work too while only one source could mean them. */
function findByOwnUri(catalog: Catalog, sees: Sees, uri: string): { source: Source; uri: string } | undefined {
  const exact = [...catalog.list("resource", sees)].filter(({ item }) => item.name === uri);
  // A tool's app need not be listed, and another source that lists its URI must not stand in for it.
  if (isAppUri(uri)) exact.push(...catalog.list("tool", sees).filter(({ definition }) => appUriOf(definition) === uri));
  const fitting = (): typeof exact =>
    [...catalog.list("template", sees)].filter(({ item }) => uri.startsWith(item.name.split("{")[0] ?? ""));
  const [source, ...others] = new Set((exact.length ? exact : fitting()).map((entry) => entry.source));
  if (others.length)
    throw new HubError(
      "unknown_resource",
      `Several tabs offer ${uri.slice(0, 200)}. Use its URI from the list of resources.`,
    );
  return source && { source, uri };
}

export async function readResource(catalog: Catalog, call: Call, address: string): Promise<ReadResourceResult> {
  if (fileIdOf(address) && !call.caller.app) {
    const request = { method: "resources/read", params: { uri: address } };
    const resolve = () => ({ source: FILE_SOURCE, request, hasArguments: false });
    return (await call.read("resource", address, {}, resolve)) as ReadResourceResult;
  }
  const sees: Sees = ({ origin }) => call.sees(origin);
  let ownUri = address;
  const value = await call.read("resource", address, {}, () => {
    const { app } = call.caller;
    const owner = app && catalog.findOwner(app);
    const found = app
      ? owner && { source: owner, uri: address }
      : (catalog.findResource(address) ?? findByOwnUri(catalog, sees, address));
    if (!found || !sees(found.source))
      throw new HubError(
        "unknown_resource",
        `There is no resource at ${address.slice(0, 200)} now. List the resources again.`,
      );
    const { source, uri } = found;
    ownUri = uri;
    // A URI that the source didn't list is the client's own text, and can carry data as arguments do.
    const hasArguments = !catalog.find("resource", resourceAddress(source, uri));
    return { source, request: { method: "resources/read", params: { uri } }, hasArguments };
  });
  const result = parseAnswer(ReadResourceResultSchema, value);
  const contents = result.contents.map((part) => (part.uri === ownUri ? { ...part, uri: address } : part));
  return stampApp({ ...result, contents }, call.caller, { source: call.source as Source, name: ownUri });
}
