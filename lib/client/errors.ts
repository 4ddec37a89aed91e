/** An error's message, without the code that the SDK puts before it at each hop. */
export const messageOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).replace(/^(MCP error -?\d+: )+/, "");

/** The worker stopped between a request and its answer. */
export class InterruptedError extends Error {
  constructor() {
    super(
      "Tabwire's background worker stopped before the answer came. The call may or may not have run, and was not retried. Check the page before you run it again.",
    );
  }
}
