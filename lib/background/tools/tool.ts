import type { ToolAnnotations } from "@modelcontextprotocol/sdk/types.js";
import { type ZodType, z } from "zod";
import { invalidArguments } from "../../shared/calls/errors";
import type { Outcome } from "../../shared/calls/outcome";
import type { Answer } from "../../shared/calls/results";
import { type Issue, issuesOfZod } from "../../shared/schema/issues";
import type { BuiltInName, Traits } from "../../shared/tools/traits";
import { TRAITS } from "../../shared/tools/traits";
import type { JsonObject } from "../../shared/util/json";
import { unlessAborted } from "../../shared/util/time";
import type { ToolContext } from "../hub/hub";
import type { PreparedCall, Target } from "../hub/source";
import { withDownloads } from "./downloads";
import { inTurn, joinQueue } from "./queue";
import { notingStep } from "./taken-steps";
import { withLateOutcome } from "./waiting";

interface Definition<Args, Aim extends Target | undefined> {
  /** Its traits are declared under this name. */
  name: BuiltInName;
  description: string;
  input: ZodType<Args>;
  annotations?: Omit<ToolAnnotations, "readOnlyHint">;
  /** Which site the call would act on, for the permissions. Without this it touches none. */
  aim?(args: Args, context: ToolContext): Promise<Aim>;
  /** Gives a string, an MCP result or any JSON, as a page's tool does. `aim` is what was permitted. */
  run(args: Args, context: ToolContext, aim: Aim): unknown;
}

/** A result, with one line that tells the person which page or element it is about. */
export class ToolReply {
  constructor(
    readonly value: unknown,
    readonly summary: string | undefined,
    readonly outcome: Outcome = { status: "done" },
  ) {}
}

export interface BuiltInTool {
  name: string;
  /** A client that can't see one of these doesn't have the tool. */
  sites?: string[];
  describe(): JsonObject;
  /** Parses the arguments, and gives the call's target with the way to run it. */
  prepare(args: JsonObject, context: ToolContext): Promise<PreparedCall>;
}

export interface DefinedTool extends BuiltInTool {
  /** What is wrong with the arguments. */
  check(args: JsonObject): Issue[];
}

/** zod gives every integer bounds, and a model would be sent them at every step. An error names a length that is passed. */
function dropIdleBounds({ jsonSchema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
  delete jsonSchema.minLength;
  delete jsonSchema.maxLength;
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
}

export const NO_SITE = { origin: "", readOnly: true, risky: false, hasArguments: false, isUnchanged: () => true };

export function answerOf(value: unknown, { tabId, url }: Partial<Target> = {}): Answer {
  const reply = value instanceof ToolReply ? value : new ToolReply(value, undefined);
  // A failure that the tool words itself, as of a script, has the outcome of a site's own.
  if (Object(reply.value).isError) return { value: reply.value };
  return { ...reply, outcome: { ...(tabId !== undefined && url && { tab: { tabId, url } }), ...reply.outcome } };
}

export function defineTool<Args, Aim extends Target | undefined = undefined>(tool: Definition<Args, Aim>): DefinedTool {
  const { name, description, input } = tool;
  const traits: Traits = TRAITS[name];
  const { title } = traits;
  const annotations = { readOnlyHint: !!traits.reads && !traits.actsWith, ...tool.annotations };
  return {
    name,
    check(given) {
      const { error } = input.safeParse(given);
      return error ? issuesOfZod(error).slice(0, 10) : [];
    },
    describe() {
      const { $schema: _dialect, ...inputSchema } = z.toJSONSchema(input, { io: "input", override: dropIdleBounds });
      return { name, title, description, inputSchema, annotations };
    },
    async prepare(given, context) {
      const { call } = context;
      const { data: args, error } = input.safeParse(given);
      if (error) throw invalidArguments(issuesOfZod(error).slice(0, 10));
      await joinQueue(call, traits, Object(args));
      const aim = await tool.aim?.(args, context);
      const target: Target = aim ? { title, ...aim, isBuiltIn: true } : { ...NO_SITE, tool: name };
      const act = async (): Promise<Answer> => answerOf(await tool.run(args, context, aim as Aim), aim);
      const run = (): Promise<Answer> =>
        inTurn(call, traits, () =>
          notingStep(name, given, target, call, () =>
            withDownloads(target.tabId, context, () => withLateOutcome(target.tabId, context, act)),
          ),
        );
      // Only the steps' runner knows which had run, so it reports a stop itself.
      return { target, run: traits.runsSteps ? run : () => unlessAborted(call.signal, run()) };
    },
  };
}
