import { ErrorCode, McpError } from "@modelcontextprotocol/sdk/types.js";
import type { ClientLabel, QuestionApproval } from "../../../shared/protocol/control";
import type { JsonObject } from "../../../shared/util/json";
import { isObject } from "../../../shared/util/json";
import { isWebUrl } from "../../../shared/util/web-tabs";
import type { CallContext } from "../../hub/source";
import type { Approvals } from "../../policy/approvals";

const MAX_QUESTION_CHARACTERS = 64_000;
const CANCELLED: Answer = { action: "cancel" };

type Question = Pick<QuestionApproval, "message" | "wants">;
type Answer = { action: "accept" | "decline" | "cancel"; content?: JsonObject };

/** Throws unless the server's request is a question that can be shown. */
function questionOf(request: unknown): Question {
  const { method, params } = Object(request);
  if (method !== "elicitation/create")
    throw new McpError(ErrorCode.MethodNotFound, `Tabwire doesn't answer ${String(method).slice(0, 50)}.`);
  const { mode = "form", message, url, requestedSchema } = Object(params);
  if (typeof message === "string" && JSON.stringify(params).length <= MAX_QUESTION_CHARACTERS) {
    if (mode === "url" && typeof url === "string" && isWebUrl(url) && URL.canParse(url))
      return { message, wants: { url: new URL(url).href } };
    if (mode === "form" && isObject(requestedSchema)) return { message, wants: { schema: requestedSchema } };
  }
  const wanted = "a message, and either a form or an http or https URL, in at most 64 kB";
  throw new McpError(ErrorCode.InvalidParams, `Tabwire can't show the server's question. It needs ${wanted}.`);
}

/** Puts one server's questions to the person: one at a time, and only while a call to it is under way. */
export class Asker {
  readonly #calls = new Set<CallContext>();
  #withdrawal = new AbortController();
  #last: Promise<unknown> = Promise.resolve();
  isAsking = false;

  constructor(
    private readonly server: ClientLabel,
    private readonly approvals: Approvals,
  ) {}

  join(call: CallContext): void {
    this.#calls.add(call);
  }

  leave(call: CallContext): void {
    this.#calls.delete(call);
    if (!this.#calls.size) this.withdraw();
  }

  withdraw(): void {
    this.#withdrawal.abort();
    this.#withdrawal = new AbortController();
  }

  async ask(request: unknown, signal: AbortSignal): Promise<Answer> {
    const question = questionOf(request);
    if (!this.#calls.size) return CANCELLED;
    const withdrawn = AbortSignal.any([signal, this.#withdrawal.signal]);
    const reply = this.#last.then(async () => {
      this.#setAsking(true);
      return this.#askPerson(question, withdrawn).finally(() => this.#setAsking(false));
    });
    this.#last = reply.catch(() => {});
    return reply;
  }

  /** A server may refuse a call until the person has been to a page. Shows those, and gives the error to report. */
  async offerPages(error: unknown, signal: AbortSignal): Promise<unknown> {
    if (!(error instanceof McpError) || error.code !== ErrorCode.UrlElicitationRequired) return error;
    const { elicitations } = Object(error.data);
    if (!Array.isArray(elicitations) || !elicitations.length) return error;
    for (const params of elicitations) {
      const reply = await this.ask({ method: "elicitation/create", params }, signal).catch(() => CANCELLED);
      if (reply.action !== "accept")
        return new McpError(error.code, "The server needs a page visited first, which wasn't opened.");
    }
    return new McpError(
      error.code,
      "The person has opened a page that the server needs. Call again once they are done.",
    );
  }

  async #askPerson(question: Question, withdrawn: AbortSignal): Promise<Answer> {
    if (withdrawn.aborted) return CANCELLED;
    const pending = this.approvals.ask({ kind: "question", client: this.server, ...question });
    withdrawn.addEventListener("abort", pending.withdraw);
    const reply = await pending.reply;
    withdrawn.removeEventListener("abort", pending.withdraw);
    if (reply?.choice !== "accept" && reply?.choice !== "decline") return CANCELLED;
    return { action: reply.choice, content: reply.content };
  }

  /** In the older revisions a question doesn't name its call, so all of this server's calls get the time to wait. */
  #setAsking(isAsking: boolean): void {
    this.isAsking = isAsking;
    for (const call of this.#calls)
      call.progress(isAsking ? { person: true, message: "Waiting for the person to answer the server." } : {});
  }
}
