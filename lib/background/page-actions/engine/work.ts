import { CutOff, HubError } from "../../../shared/calls/errors";
import type { JsonObject } from "../../../shared/util/json";
import { pause } from "../../../shared/util/time";
import type { CallContext } from "../../hub/source";
import type { Dialog } from "../../tools/dialogs";
import {
  attach,
  DebuggerDisplaced,
  type DebuggerListener,
  isOtherExtensionsDoing,
  noDebugger,
  OTHER_EXTENSION,
  type TabSession,
} from "../debugger/session";
import { CHANGING, inPage, type Method, type PageApi, type PageDocument, type Returned } from "./in-page";

const COMMAND_MS = 10_000;

/** Ends the waiting of an action. The page's scripts stand still until the dialog is answered. */
export class DialogOpened extends Error {
  constructor(readonly dialog: Dialog) {
    super("A dialog has opened.");
  }
}

export const pageStalled = (): HubError => new CutOff("tab_frozen", "The page is busy, and has stopped answering.");

/** Moving the mouse, or preparing for a drag, changes nothing that a site would keep. */
const takesEffect = ([method, params]: [string, object?]): boolean =>
  /^(Input\.(dispatch|insert)|Page\.handle)/.test(method) && Object(params).type !== "mouseMoved";

/** One call's use of a tab. All its waiting ends at once if the call is stopped, the debugger goes or a dialog opens. */
export class TabWork {
  readonly #interrupted = Promise.withResolvers<never>();
  readonly #cleanups: (() => void)[] = [];
  #interruption?: Error;

  private constructor(
    private readonly call: CallContext,
    private readonly attached: TabSession | undefined,
    private readonly whyNotAttached: string | undefined,
  ) {
    this.#interrupted.promise.catch(() => {});
    call.signal.addEventListener("abort", () => this.#interrupt(call.signal.reason));
    if (attached) this.#cleanups.push(attached.use());
    this.listen((method, params) => {
      if (method === "ended" && attached?.ended && !this.isDisplaced) this.#interrupt(attached.ended);
      if (method === "Page.javascriptDialogOpening") this.#interrupt(new DialogOpened(params as unknown as Dialog));
    });
    const earlier = call.signal.reason ?? (this.isDisplaced ? undefined : attached?.ended);
    if (earlier) this.#interrupt(earlier);
  }

  /** Runs `act` with the debugger attached where that is wanted and possible. */
  static async run<Result>(
    call: CallContext,
    tabId: number,
    attaches: boolean,
    act: (work: TabWork) => Promise<Result>,
  ): Promise<Result> {
    const session = attaches ? await attach(tabId) : "it wasn't needed";
    const work =
      typeof session === "string" ? new TabWork(call, undefined, session) : new TabWork(call, session, undefined);
    try {
      return await act(work);
    } finally {
      for (const cleanup of work.#cleanups) cleanup();
    }
  }

  /** Another extension's frame keeps the debugger away. The work goes on without it, as far as it can. */
  get isDisplaced(): boolean {
    return this.whyNotAttached === OTHER_EXTENSION || this.attached?.ended instanceof DebuggerDisplaced;
  }

  get session(): TabSession | undefined {
    return this.isDisplaced ? undefined : this.attached;
  }

  get whyNoDebugger(): string | undefined {
    return this.isDisplaced ? OTHER_EXTENSION : this.whyNotAttached;
  }

  #interrupt(reason: Error): void {
    this.#interruption ??= reason;
    this.#interrupted.reject(reason);
  }

  listen(listener: DebuggerListener): void {
    this.attached?.listeners.add(listener);
    this.#cleanups.push(() => this.attached?.listeners.delete(listener));
  }

  /** Starts nothing once the work has been interrupted. */
  async step<Result>(start: () => Promise<Result>): Promise<Result> {
    if (this.#interruption) throw this.#interruption;
    try {
      return await Promise.race([start(), this.#interrupted.promise]);
    } catch (error) {
      // Chrome fails a command a moment before it says that the debugger has gone.
      if (!this.#interruption && !(error instanceof HubError)) {
        if (!this.attached?.ending) await Promise.race([pause(100), this.#interrupted.promise]);
        await this.attached?.ending;
        if (isOtherExtensionsDoing(error)) this.attached?.detach(new DebuggerDisplaced());
        if (this.isDisplaced) throw this.#interruption ?? new DebuggerDisplaced();
      }
      throw this.#interruption ?? error;
    }
  }

  needSession(): TabSession {
    if (this.session) return this.session;
    if (this.isDisplaced) throw new DebuggerDisplaced();
    throw noDebugger(`This needs Chrome's debugger, but ${this.whyNoDebugger}. So nothing ran.`, this.whyNoDebugger);
  }

  /** Sends all the commands at once, so that a worker that stops leaves no key or button between down and up. */
  sendAll<Result = JsonObject>(commands: [method: string, params?: object][], child?: string): Promise<Result[]> {
    const session = this.needSession();
    return this.step(() => {
      if (commands.some(takesEffect)) this.call.markSent();
      const answers = Promise.all(commands.map(([method, params]) => session.send<Result>(method, params, child)));
      const stalled = Promise.withResolvers<never>();
      const timer = setTimeout(() => stalled.reject(pageStalled()), COMMAND_MS);
      return Promise.race([answers, stalled.promise]).finally(() => clearTimeout(timer));
    });
  }

  async send<Result = JsonObject>(method: string, params?: object, child?: string): Promise<Result> {
    return (await this.sendAll<Result>([[method, params]], child))[0] as Result;
  }

  ask<Name extends Method>(
    document: PageDocument,
    method: Name,
    ...args: Parameters<PageApi[Name]>
  ): Promise<Returned<Name>> {
    return this.step(() => {
      if (CHANGING.includes(method)) this.call.markSent();
      return inPage(document, method, ...args);
    });
  }

  pause(ms: number): Promise<void> {
    return this.step(() => pause(ms));
  }
}
