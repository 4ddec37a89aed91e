import type { ToolAnnotations } from "@modelcontextprotocol/sdk/types.js";
import { type ZodType, z } from "zod";
import { invalidArguments } from "../../shared/calls/errors";
import { type Issue, issuesOfZod } from "../../shared/schema/issues";
import type { JsonObject } from "../../shared/util/json";
import type { Hub } from "../hub/hub";
import type { Target } from "../hub/permit";
import type { CallContext } from "../hub/source";

export interface ToolContext {
  hub: Hub;
  call: CallContext;
}

interface Definition<Args, Aim extends Target | undefined> {
  name: string;
  title: string;
  description: string;
  input: ZodType<Args>;
  annotations: ToolAnnotations;
  /** Which site the call would act on, for the permissions. Without this it touches none. */
  aim?(args: Args, context: ToolContext): Promise<Aim>;
  /** Gives a string, an MCP result or any JSON, as a page's tool does. `aim` is what was permitted. */
  run(args: Args, context: ToolContext, aim: Aim): unknown;
}

/** A result, with one line that tells the person which page or element it is about. */
export class ToolReply {
  constructor(
    readonly value: unknown,
    readonly gist: string,
  ) {}
}

export interface BuiltInTool {
  name: string;
  title: string;
  describe(): JsonObject;
  /** What is wrong with the arguments. */
  check(args: JsonObject): Issue[];
  /** Parses the arguments, and gives the call's target with the way to run it. */
  prepare(args: JsonObject, context: ToolContext): Promise<{ target?: Target; run(): unknown }>;
}

/** What it takes to list and call a tool of the hub's own. A client that can't see one of its `sites` doesn't have it. */
export type OfferedTool = Pick<BuiltInTool, "name" | "describe" | "prepare"> & { sites?: string[] };

/** zod gives every integer bounds, and a model would be sent them at every step. An error names a length that is passed. */
function dropIdleBounds({ jsonSchema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
  delete jsonSchema.minLength;
  delete jsonSchema.maxLength;
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
}

export function defineTool<Args, Aim extends Target | undefined = undefined>(tool: Definition<Args, Aim>): BuiltInTool {
  const { name, title, description, input, annotations } = tool;
  return {
    name,
    title,
    check(given) {
      const { error } = input.safeParse(given);
      return error ? issuesOfZod(error).slice(0, 10) : [];
    },
    describe() {
      const { $schema: _dialect, ...inputSchema } = z.toJSONSchema(input, { io: "input", override: dropIdleBounds });
      return { name, title, description, inputSchema, annotations };
    },
    async prepare(given, context) {
      const parsed = input.safeParse(given);
      if (!parsed.success) throw invalidArguments(issuesOfZod(parsed.error).slice(0, 10));
      const target = await tool.aim?.(parsed.data, context);
      return { target: target && { title, ...target }, run: () => tool.run(parsed.data, context, target as Aim) };
    },
  };
}
