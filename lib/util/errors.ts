/** An error's message, without the code that the SDK puts before it at each hop. */
export const messageOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).replace(/^(MCP error -?\d+: )+/, "");
