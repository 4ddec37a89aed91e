import type { Progress, Tool } from "@modelcontextprotocol/sdk/types.js";
import { messageOf } from "../../../shared/util/errors";
import { coalesced, createStore, type Store } from "../../../shared/util/store";
import { personHub } from "../../client/person";
import { type ChatTask, newCall, paramsOf, runCalls, type Waiting } from "../calls/send";
import { keepAttachments } from "../composer/originals";
import { interrupted, withMessage, withoutEmptyStep, withoutLastAnswer, withRead } from "../edits";
import type { Attachment, UserMessage } from "../format";
import { type Call, type Chat, callsOf, newChat, type Status, stamped } from "../format";
import {
  amendChat,
  type ChatSettings,
  loadChat,
  onChatsChange,
  onceOwning,
  type StoredChat,
  saveChat,
  settingsOf,
  whileOwning,
} from "../storage/database";
import { takeAppContexts } from "./app-context";

export interface MessageDraft {
  text: string;
  attachments: Attachment[];
  /** The sites whose prompts have been put into the text. */
  origins: string[];
  tab?: UserMessage["tab"];
}

export interface SessionState {
  chat: Chat;
  /** This window is running the chat. If the chat's status is `running` without this, another window is. */
  busy: boolean;
  progress: Record<number, Progress>;
  waiting?: Waiting;
  problem?: string;
}

/** The AI SDK is large, and an empty chat doesn't need it. */
const answer = async (task: ChatTask): Promise<Status> => (await import("./loop")).answer(task);

/** One open chat. It follows what other windows save, and writes only while it holds the chat's lock. */
export class Session implements Store<SessionState> {
  readonly #store;
  readonly get;
  readonly subscribe;
  readonly close: () => void;
  #saved?: StoredChat;
  #stop?: AbortController;
  #watchingOwner = false;
  #amending?: Promise<void>;
  /** Present from when an answer is shown as ended until it has been saved. */
  #ending?: PromiseWithResolvers<void>;

  constructor(start: StoredChat | Chat) {
    this.#saved = "revision" in start ? start : undefined;
    this.#store = createStore<SessionState>({ chat: "chat" in start ? start.chat : start, busy: false, progress: {} });
    this.get = this.#store.get;
    this.subscribe = this.#store.subscribe;
    this.close = onChatsChange(() => this.#follow().catch(this.#report));
    this.#watchOwner();
  }

  /** With `replacing`, that message and all after it go. `onTaken` is called once the message is in the chat. */
  send({ origins, ...message }: MessageDraft, options: { replacing?: string; onTaken(): void }): Promise<void> {
    return this.#own(answer, (chat) => {
      const end = options.replacing ? chat.messages.findIndex(({ id }) => id === options.replacing) : Infinity;
      if (end < 0) throw new Error("That message was changed in another window.");
      const before = withRead({ ...chat, messages: chat.messages.slice(0, end) }, origins);
      options.onTaken();
      const attachments = [...message.attachments, ...(options.replacing ? [] : takeAppContexts())];
      return withMessage(before, { kind: "user", ...stamped(), ...message, attachments });
    });
  }

  /** Asks the model again, with the results that the chat has. */
  readonly retry = (): Promise<void> => this.#own(answer, withoutLastAnswer);

  readonly resume = (): Promise<void> => this.#own(answer, (chat) => chat);

  readonly stop = (): void => this.#stop?.abort("Stopped by the person.");

  /** The person's own call: it needs no model and no approval. */
  command(tool: Tool, args: Call["arguments"], onTaken: () => void): Promise<void> {
    const calls = [newCall(crypto.randomUUID(), tool.name, args, tool)];
    return this.#own(
      async (task) => {
        await runCalls(task, calls, (call) => (options) => personHub().callTool(paramsOf(task.chat(), call), options));
        return { kind: "idle" };
      },
      (chat) => {
        onTaken();
        return withMessage(chat, { kind: "command", ...stamped(), calls });
      },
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

  readonly #report = (error: unknown): void => this.#store.update({ problem: messageOf(error) });

  #show(chat: Chat): void {
    this.#store.update({ chat });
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
      this.#show(latest.chat);
      this.#watchOwner();
    } else if (JSON.stringify(settingsOf(latest.chat)) !== JSON.stringify(settingsOf(chat)))
      this.#show({ ...chat, ...settingsOf(latest.chat) });
  });

  /** Catches up with the database. Called with the lock held, so a chat still marked as running lost its window. */
  async #takeOver(): Promise<void> {
    await this.#follow();
    if (this.get().chat.status.kind !== "running") return;
    const calls = this.get().chat.messages.slice(-1).flatMap(callsOf);
    const keys = calls.flatMap(({ state, key }) => (state === "running" && key) || []);
    const endings = keys.length ? await (await import("../../log/reader")).loggedEndings(keys) : undefined;
    this.#show(interrupted(this.get().chat, endings));
    await this.#save();
  }

  #watchOwner(): void {
    const { chat, busy } = this.get();
    if (chat.status.kind !== "running" || busy || this.#watchingOwner) return;
    this.#watchingOwner = true;
    onceOwning(chat.id, () =>
      this.#takeOver().finally(() => {
        this.#watchingOwner = false;
      }),
    ).catch(this.#report);
  }

  /** Takes the chat's lock, applies `begin`, does `work` and saves the status that it ends with. */
  async #own(work: (task: ChatTask) => Promise<Status>, begin: (chat: Chat) => Chat): Promise<void> {
    // Retry and Continue appear before the answer is saved. A press in that moment waits, rather than being dropped.
    if (this.#ending) await this.#ending.promise;
    if (this.get().busy) return;
    this.#store.update({ busy: true, problem: undefined, progress: {} });
    const { id } = this.get().chat;
    await whileOwning(id, async () => {
      await this.#takeOver();
      if (this.get().chat.id !== id) throw new Error("That chat was deleted in another window.");
      const started = begin(this.get().chat);
      this.#stop = new AbortController();
      const task = this.#taskWith(this.#stop.signal);
      task.change(() => ({ ...started, status: { kind: "running" } }));
      const status = await keepAttachments(started)
        .then(() => work(task))
        .catch((error: unknown): Status => {
          if (task.signal.aborted) return { kind: "stopped" };
          return { kind: "failed", cause: "other", message: messageOf(error), cure: "" };
        });
      this.#ending = Promise.withResolvers();
      task.change((chat) => ({ ...withoutEmptyStep(chat), status }));
      await task.save();
    }).catch(this.#report);
    this.#stop = undefined;
    this.#store.update({ busy: false, waiting: undefined });
    this.#ending?.resolve();
    this.#ending = undefined;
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
        this.#store.update({ progress: {} });
        return this.#save();
      },
      progress: (index, progress) => this.#store.update({ progress: { ...this.get().progress, [index]: progress } }),
      waiting: (waiting) => {
        if (waiting !== this.get().waiting) this.#store.update({ waiting });
      },
    };
  }
}
