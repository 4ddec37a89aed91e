import type { CallToolResult, Progress } from "@modelcontextprotocol/sdk/types.js";
import { ERROR_KEY } from "../protocol/contract";
import { HubError } from "./errors";
import { waitOf } from "./outcome";

interface ToolState {
  /** Its last call ran without a question, so the next need not wait its turn. */
  runsFreely: boolean;
  isAsking: boolean;
  isDenied: boolean;
  /** Settles when the newest call that took a turn is past its question. */
  turn: Promise<void>;
  /** The arguments of the calls that are being asked about, or wait behind one. */
  waiting: string[];
}

const deniedBefore = (): CallToolResult =>
  new HubError(
    "denied",
    "The person denied this tool to the app, so nothing ran. That holds until they reopen it.",
  ).toResult();

const alreadyAsking = (): CallToolResult =>
  new HubError(
    "too_many_calls",
    "The same call is waiting for the person or under way, so this one didn't run.",
  ).toResult();

/** Keeps an app that polls from burying the person in approvals: one question per tool, and a denial holds. */
export class AppQuestions {
  readonly #tools = new Map<string, ToolState>();

  constructor(private readonly onDenied?: (tool: string) => void) {}

  /** `send` makes the call, once at most, and must pass its progress to the function that it is given. */
  async call(
    name: string,
    args: unknown,
    send: (hear: (progress: Progress) => void) => Promise<CallToolResult>,
  ): Promise<CallToolResult> {
    const tool = this.#stateOf(name);
    const key = JSON.stringify(args ?? {});
    if (tool.isAsking && tool.waiting.includes(key)) return alreadyAsking();
    const before = tool.runsFreely ? undefined : tool.turn;
    let passTurn = (): void => {};
    function takeTurn(): void {
      tool.waiting.push(key);
      tool.turn = new Promise((resolve) => {
        passTurn = () => {
          passTurn = () => {};
          tool.waiting.splice(tool.waiting.indexOf(key), 1);
          resolve();
        };
      });
    }
    if (before) takeTurn();
    await before;

    let wasAsked = false;
    let isAsking = false;
    function endQuestion(): void {
      if (isAsking) tool.isAsking = isAsking = false;
      passTurn();
    }
    function hear(progress: Progress): void {
      if (waitOf(progress) !== "approval") {
        // An empty notice comes just before a denial too, so only the tool's own words show that it runs.
        if (progress.message) endQuestion();
        return;
      }
      // A grant was taken back, so this call is asked about although it took no turn.
      if (!before && !wasAsked) takeTurn();
      wasAsked = isAsking = tool.isAsking = true;
      tool.runsFreely = false;
    }
    try {
      if (tool.isDenied) return deniedBefore();
      const result = await send(hear);
      const code = result._meta?.[ERROR_KEY];
      if (!wasAsked && !code && !tool.isAsking) tool.runsFreely = true;
      if (code === "denied") {
        tool.isDenied = true;
        this.onDenied?.(name);
      }
      return result;
    } finally {
      endQuestion();
    }
  }

  #stateOf(name: string): ToolState {
    const fresh = { runsFreely: false, isAsking: false, isDenied: false, turn: Promise.resolve(), waiting: [] };
    const state = this.#tools.get(name) ?? fresh;
    this.#tools.set(name, state);
    return state;
  }
}
