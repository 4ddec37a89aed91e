import { type HubToRelay, type PageReply, toLine } from "../../../shared/protocol/frame";
import { type FrameMessage, parseFrameMessage } from "../../../shared/protocol/frame-messages";
import type { CallContext } from "../../hub/source";

/** How a request ended: with a reply, with the port's closing, and whether it had begun to load another page. */
export interface RequestEnd {
  reply?: PageReply;
  navigating: boolean;
}

interface Waiting {
  call?: CallContext;
  navigating: boolean;
  settle(end: RequestEnd): void;
}

export type Notice = Extract<FrameMessage, { kind: "offer" | "place" }>;

/** The port to one document's relay. */
export class Link {
  isOpen = true;
  /** What the relay said as it closed the port. A crash leaves no time for that. */
  closeReason?: "frozen" | "unloaded";
  #waiting = new Map<number, Waiting>();
  #nextId = 1;

  constructor(
    private readonly port: chrome.runtime.Port,
    private readonly onNotice: (notice: Notice) => void,
    private readonly onClose: () => void,
  ) {
    port.onMessage.addListener((line) => this.#receive(parseFrameMessage(line)));
    port.onDisconnect.addListener(() => {
      void chrome.runtime.lastError;
      this.close();
    });
  }

  send(kind: HubToRelay, id = 0, json = ""): void {
    try {
      this.port.postMessage(toLine(kind, id, json));
    } catch {
      this.close();
    }
  }

  /** Rejects only when `call` is stopped. */
  ask(kind: "request" | "match" | "ping", json = "", call?: CallContext): Promise<RequestEnd> {
    return new Promise((settle, reject) => {
      if (!this.isOpen) return settle({ navigating: false });
      if (kind === "request") call?.markSent();
      else call?.signal.throwIfAborted();
      const id = this.#nextId++;
      this.#waiting.set(id, { call, settle, navigating: false });
      this.send(kind, id, json);
      call?.signal.addEventListener("abort", () => {
        if (this.#waiting.delete(id)) this.send("cancel", id);
        reject(call.signal.reason);
      });
    });
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.port.disconnect();
    this.onClose();
    for (const { settle, navigating } of this.#waiting.values()) settle({ navigating });
    this.#waiting.clear();
  }

  #receive(message: FrameMessage | undefined): void {
    if (!message || !this.isOpen) return;
    if (message.kind === "bye") {
      this.closeReason = message.frozen ? "frozen" : "unloaded";
      this.close();
    } else if (message.kind === "offer" || message.kind === "place") this.onNotice(message);
    else {
      const waiting = this.#waiting.get(message.id);
      if (!waiting) return;
      if (message.kind === "navigating") waiting.navigating = true;
      else if (message.kind === "progress") waiting.call?.progress(message.update);
      else {
        this.#waiting.delete(message.id);
        waiting.settle({ reply: message.reply, navigating: waiting.navigating });
      }
    }
  }
}
