import { parseInput } from "./dom";
import * as z from "./zod";

interface Described {
  name: string;
  title: string;
  description: string;
  annotations: Record<`${string}Hint`, boolean>;
}

export interface Tool extends Described {
  inputSchema: object;
  outputSchema: object;
  execute(input: unknown): unknown;
}

export interface ModelContext {
  registerTool(tool: Tool, options?: { signal: AbortSignal }): Promise<void> | undefined;
}

/** Undefined in a browser with no WebMCP, where the sites work by hand alone. */
export const modelContext = (document as { modelContext?: ModelContext }).modelContext;

function toJsonSchema(schema: z.ZodType, io: "input" | "output"): object {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { io });
  return rest;
}

/** One zod schema both describes a tool's input and checks it: a browser passes arguments on unchecked. */
export function defineTool<Input, Output>({
  input,
  output,
  run,
  ...described
}: Described & { input: z.ZodType<Input>; output: z.ZodType<Output>; run(input: Input): NoInfer<Output> }): Tool {
  return {
    ...described,
    inputSchema: toJsonSchema(input, "input"),
    outputSchema: toJsonSchema(output, "output"),
    execute: async (given) => run(parseInput(input, given)),
  };
}
