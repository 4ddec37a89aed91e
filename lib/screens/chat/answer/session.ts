import type { Progress, Tool } from "@modelcontextprotocol/sdk/types.js";
import { sendErrand } from "../../../data/storage/errands";
import type { AnswerRequest } from "../../../shared/protocol/offscreen";
import { messageOf } from "../../../shared/util/errors";
import { coalesced, createStore, type Store } from "../../../shared/util/store";
import { personHub } from "../../client/person";
import { type ChatTask, newCall, paramsOf, runCalls, type Waiting } from "../calls/send";
import { keepAttachments } from "../composer/originals";
import {
  interrupted,
  titleOf,
  withBetterAnswer,
  withMessage,
  withoutEmptyStep,
  withoutLastAnswer,
  withRead,
} from "../edits";
import type { Attachment, UserMessage } from "../format";
import { type Call, type Chat, callsOf, newChat, type Status, stamped } from "../format";
import {
  amendChat,
  type ChatSettings,
  loadChat,
  onChatsChange,
  onceOwning,
  STILL_ANSWERING,
  type StoredChat,
  saveChat,
  settingsOf,
  whileOwning,
} from "../storage/database";
import { takeAppContexts } from "./app-context";
import { askedTabOf, needsThePanel, noteNewResults } from "./hand-over";

export interface MessageDraft {
  text: string;
  attachments: Attachment[];
  /** The sites whose prompts have been put into the text. */
  origins: string[];
  tab?: UserMessage["tab"];
}

export interface SessionState {
  chat: Chat;
  /** The chat is running, here or elsewhere, or is just starting or ending. */
  busy: boolean;
  progress: Record<number, Progress>;
  waiting?: Waiting;
  problem?: string;
}

/** What isn't stored of a running chat. */
type Live = Pick<SessionState, "progress" | "waiting" | "problem">;

/** Between the page that runs a chat and those that show it. */
type Signal = { type: "stop" | "ask" } | { type: "live"; live: Live };

/**
 * One open chat, in a panel or in the offscreen document. It follows what other pages save, and writes only while
 * it holds the chat's lock. A panel stores the person's message, and hands the lock to the document, which answers.
 */
export class Session implements Store<SessionState> {
  readonly #store;
  readonly get;
  readonly subscribe;
  readonly close: () => void;
  readonly #channel = new BroadcastChannel("running-chats");
  #saved?: StoredChat;
  /** Present while the work is done in this page. */
  #stop?: AbortController;
  /** Present while an answer that this page asked for is on its way. */
  #asked?: { isStopped?: true; isHandedOver?: true };
  #amending?: Promise<void>;
  /** Present from when an answer is shown as ended until its lock is free. */
  #ending?: PromiseWithResolvers<void>;

  constructor(start: StoredChat | Chat, { isAnswerer = false } = {}) {
    this.#saved = "revision" in start ? start : undefined;
    const chat = "chat" in start ? start.chat : start;
    this.#store = createStore<SessionState>({ chat, busy: isAnswerer, progress: {} });
    this.get = this.#store.get;
    this.subscribe = this.#store.subscribe;
    this.#channel.onmessage = ({ data }) => data.id === this.get().chat.id && this.#hear(data);
    const stopFollowing = onChatsChange(() => this.#follow().catch(this.#report));
    this.close = () => {
      stopFollowing();
      this.#channel.close();
    };
    this.#watchOwner();
  }

  /** With `replacing`, that message and all after it go. `onTaken` is called once the message is in the chat. */
  send({ origins, ...message }: MessageDraft, options: { replacing?: string; onTaken(): void }): Promise<void> {
    return this.#ask((chat) => {
      const end = options.replacing ? chat.messages.findIndex(({ id }) => id === options.replacing) : Infinity;
      if (end < 0) throw new Error("That message was changed in another window.");
      const before = withRead({ ...chat, messages: chat.messages.slice(0, end) }, origins);
      options.onTaken();
      const attachments = [...message.attachments, ...(options.replacing ? [] : takeAppContexts())];
      const sent: UserMessage = { kind: "user", ...stamped(), ...message, attachments };
      const [first] = chat.messages;
      // A title that the person gave stays.
      if (end === 0 && first && chat.title === titleOf(first)) this.amend({ title: titleOf(sent) });
      return withMessage({ ...before, title: this.get().chat.title }, sent);
    });
  }

  /** Asks the model again, with the results that the chat has. */
  readonly retry = (): Promise<void> => this.#ask((chat) => chat, true);

  readonly resume = (): Promise<void> => this.#ask((chat) => chat);

  readonly stop = (): void => {
    this.#hear({ type: "stop" });
    this.#tell({ type: "stop" });
  };

  /** Gives up a request that has stalled, and makes it again. */
  readonly restart = async (): Promise<void> => {
    this.stop();
    await this.#whenFree();
    await this.retry();
  };

  /** The person's own call: it needs no model and no approval. */
  command(tool: Tool, args: Call["arguments"], onTaken: () => void): Promise<void> {
    const calls = [newCall(crypto.randomUUID(), tool.name, args, tool)];
    return this.#own(() => {
      onTaken();
      this.#begin(withMessage(this.get().chat, { kind: "command", ...stamped(), calls }));
      return this.#run(async (task) => {
        await keepAttachments(task.chat());
        await runCalls(task, calls, (call) => (options) => personHub().callTool(paramsOf(task.chat(), call), options));
        return { kind: "idle" };
      });
    });
  }

  /** Runs the answer in this page, which holds the chat's lock. */
  answerHere({ tabId, isAgain }: Pick<AnswerRequest, "tabId" | "isAgain">): Promise<void> {
    const before = this.get().chat;
    return this.#run(
      async (task) => {
        if (isAgain) task.change(withoutLastAnswer);
        // The AI SDK is large, and a panel seldom needs it.
        return (await import("./loop")).answer(task, tabId);
      },
      (chat) => (isAgain ? withBetterAnswer(chat, before) : chat),
    );
  }

  amend(changes: Partial<ChatSettings>): void {
    this.#show({ ...this.get().chat, ...changes });
    this.#amending = amendChat(this.get().chat.id, changes).catch(this.#report);
  }

  nextChange(): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    return promise.finally(this.subscribe(resolve));
  }

  readonly dismissProblem = (): void => this.#store.update({ problem: undefined });

  readonly #report = (error: unknown): void => this.#showLive({ problem: messageOf(error) });

  #show(chat: Chat): void {
    const { busy, chat: before } = this.get();
    if (busy && before.status.kind === "running" && chat.status.kind !== "running")
      this.#ending ??= Promise.withResolvers();
    this.#store.update({ chat });
  }

  #showLive(changes: Partial<Live>): void {
    this.#store.update(changes);
    const { progress, waiting, problem } = this.get();
    if (this.#stop) this.#tell({ type: "live", live: { progress, waiting, problem } });
  }

  #tell(signal: Signal): void {
    this.#channel.postMessage({ ...signal, id: this.get().chat.id });
  }

  #hear(signal: Signal): void {
    if (signal.type === "live") this.#store.update(signal.live);
    else if (signal.type === "ask") this.#showLive({});
    else if (this.#stop) this.#stop.abort("Stopped by the person.");
    else if (this.#asked) this.#asked.isStopped = true;
  }

  async #whenFree(): Promise<void> {
    while (this.get().busy) await this.nextChange();
  }

  readonly #save = coalesced(async () => {
    this.#saved = await saveChat({ ...this.get().chat, updatedAt: Date.now() }, this.#saved);
  });

  readonly #follow = coalesced(async () => {
    const known = this.#saved;
    if (!known) return;
    const amending = this.#amending;
    await amending;
    const latest = await loadChat(known.chat.id, known);
    // This window wrote meanwhile, so `latest` is stale. That write will trigger another read.
    if (known !== this.#saved || amending !== this.#amending) return;
    const { chat } = this.get();
    if (!latest) {
      this.#saved = undefined;
      this.#show(newChat(chat));
    } else if (latest.revision !== known.revision && !this.#stop) {
      this.#saved = latest;
      if (this.#asked) noteNewResults(chat, latest.chat);
      this.#show(latest.chat);
      this.#watchOwner();
    } else if (JSON.stringify(settingsOf(latest.chat)) !== JSON.stringify(settingsOf(chat)))
      this.#show({ ...chat, ...settingsOf(latest.chat) });
  });

  /** Catches up with the database. Called with the lock held, so a chat still marked as running was cut off. */
  async #takeOver(): Promise<void> {
    await this.#follow();
    if (this.get().chat.status.kind !== "running") return;
    const calls = this.get().chat.messages.slice(-1).flatMap(callsOf);
    const keys = calls.flatMap(({ state, key }) => (state === "running" && key) || []);
    const endings = keys.length ? await (await import("../../log/reader")).loggedEndings(keys) : undefined;
    this.#show(interrupted(this.get().chat, endings));
    await this.#save();
  }

  /** Follows a chat that runs elsewhere, until that page lets go of it. */
  #watchOwner(): void {
    const { chat, busy } = this.get();
    if (chat.status.kind !== "running" || busy) return;
    this.#tell({ type: "ask" });
    void this.#whileBusy(async () => {
      await onceOwning(chat.id, () => this.#takeOver());
      if (this.get().problem === STILL_ANSWERING) this.dismissProblem();
    });
  }

  async #whileBusy(work: () => Promise<void>): Promise<void> {
    this.#store.update({ busy: true, progress: {} });
    await work().catch(this.#report);
    const ending = this.#ending;
    this.#asked = undefined;
    this.#ending = undefined;
    this.#store.update({ busy: false, waiting: undefined });
    ending?.resolve();
  }

  /** Does `work` with the chat's lock. If the offscreen document takes that, this lasts until its answer has ended. */
  async #own(work: () => Promise<void>): Promise<void> {
    // Retry and Continue appear before the lock is free. A press in that moment waits, rather than being dropped.
    if (this.#ending) await this.#ending.promise;
    if (this.get().busy) return;
    const { id } = this.get().chat;
    this.dismissProblem();
    await this.#whileBusy(async () => {
      let working: Promise<void> | undefined;
      await whileOwning(id, async () => {
        await this.#takeOver();
        if (this.get().chat.id !== id) throw new Error("That chat was deleted in another window.");
        working = work();
        await working;
      }).catch((error: unknown) => {
        if (!working) throw error;
        // Either the work failed, which is thrown below, or the document has taken the lock.
        if (this.#asked) this.#asked.isHandedOver = true;
      });
      await working;
      if (this.get().chat.status.kind === "running") await onceOwning(id, () => this.#takeOver());
    });
    this.#watchOwner();
  }

  #begin(chat: Chat): void {
    this.#show({ ...chat, status: { kind: "running" } });
  }

  /** Stores the chat as `edit` leaves it, and has the model go on from there. */
  #ask(edit: (chat: Chat) => Chat, isAgain?: boolean): Promise<void> {
    return this.#own(async () => {
      this.#asked = {};
      const asked = this.#asked;
      this.#begin(edit(this.get().chat));
      const { chat } = this.get();
      const request = { chatId: chat.id, tabId: askedTabOf(chat), isAgain };
      try {
        const [staysHere] = await Promise.all([needsThePanel(), this.#save(), keepAttachments(chat)]);
        if (staysHere && !asked.isStopped) return await this.answerHere(request);
        if (asked.isStopped) return await this.#run(async () => ({ kind: "stopped" }));
        await sendErrand("startAnswer", { ...request, revision: this.#saved?.revision ?? 0 });
        // The document wasn't listening yet.
        if (asked.isStopped) this.stop();
      } catch (error) {
        if (!asked.isHandedOver) await this.#run(() => Promise.reject(error));
      }
    });
  }

  /** Does `work` in this page, and saves the status that it ends with. */
  async #run(work: (task: ChatTask) => Promise<Status>, finish = (chat: Chat): Chat => chat): Promise<void> {
    this.#stop = new AbortController();
    const task = this.#taskWith(this.#stop.signal);
    const status = await work(task).catch((error: unknown): Status => {
      if (task.signal.aborted) return { kind: "stopped" };
      return { kind: "failed", cause: "other", message: messageOf(error), cure: "" };
    });
    task.change((chat) => finish({ ...withoutEmptyStep(chat), status }));
    await task.save().catch(this.#report);
    this.#stop = undefined;
  }

  #taskWith(signal: AbortSignal): ChatTask {
    return {
      signal,
      chat: () => this.get().chat,
      change: (edit) => {
        this.#show(edit(this.get().chat));
        this.#save().catch(this.#report);
      },
      save: () => {
        this.#showLive({ progress: {} });
        return this.#save();
      },
      progress: (index, progress) => this.#showLive({ progress: { ...this.get().progress, [index]: progress } }),
      waiting: (waiting) => {
        if (waiting !== this.get().waiting) this.#showLive({ waiting });
      },
    };
  }
}
