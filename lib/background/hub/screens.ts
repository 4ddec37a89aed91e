import { deleteFilesOfChat } from "../../data/files/database";
import { WORKER_BUILD } from "../../shared/protocol/build";
import { type ClientLabel, type HubToScreen, ScreenToHub } from "../../shared/protocol/control";
import { tracing } from "../../shared/util/errors";
import { manageApprovalWindow } from "./approval-window";
import type { Hub } from "./hub";

/** Any call to Chrome restarts the worker's 30 idle seconds. */
const KEEP_ALIVE_MS = 20_000;

/** The hub's end of the control port. */
export class Screens {
  /** Whether each shows approvals now. */
  #ports = new Map<chrome.runtime.Port, boolean>();
  #connected: ClientLabel[] = [];
  #updateWindow: () => void;

  constructor(private readonly hub: Hub) {
    const { approvals } = hub.gate;
    const isPanelInSight = (): boolean => this.#ports.values().some(Boolean);
    this.#updateWindow = manageApprovalWindow(approvals, isPanelInSight);
    // The approval window closes with its answer, so the failure needs another place to be seen.
    hub.gate.onUnsavedAnswer = () => isPanelInSight() || chrome.runtime.openOptionsPage();
    approvals.onChange((change) => this.#tellAll(change));
    setInterval(() => (this.#ports.size || approvals.all.length) && chrome.runtime.getPlatformInfo(), KEEP_ALIVE_MS);
  }

  get count(): number {
    return this.#ports.size;
  }

  accept(port: chrome.runtime.Port): void {
    const { gate, log } = this.hub;
    this.#ports.set(port, false);
    port.onMessage.addListener((raw) => {
      const message = ScreenToHub.safeParse(raw).data;
      if (message?.type === "answer")
        for (const id of [message.id, ...(message.others ?? [])]) gate.approvals.answer(id, message.reply);
      else if (message?.type === "forget") {
        gate.scopes.forgetChat(message.chat);
        // A run of evals has a chat's files, and no stored chat to take them along.
        deleteFilesOfChat(message.chat).catch(tracing("deleting a chat's files"));
      } else if (message?.type === "revoke") gate.revokeForNow(message.client);
      else if (message) {
        this.#ports.set(port, message.showsApprovals);
        this.#updateWindow();
      }
    });
    port.onDisconnect.addListener(() => {
      void chrome.runtime.lastError;
      this.#ports.delete(port);
      this.#updateWindow();
    });
    this.#tell(port, { type: "hello", startedAt: log.startedAt, build: WORKER_BUILD });
    this.#tell(port, { type: "clients", connected: this.#connected });
    for (const approval of gate.approvals.all) this.#tell(port, { type: "asked", approval });
  }

  showConnected(clients: ClientLabel[]): void {
    this.#connected = [...new Map(clients.map((client) => [client.id, client])).values()];
    this.#tellAll({ type: "clients", connected: this.#connected });
  }

  #tellAll(message: HubToScreen): void {
    for (const port of this.#ports.keys()) this.#tell(port, message);
  }

  #tell(port: chrome.runtime.Port, message: HubToScreen): void {
    try {
      port.postMessage(message);
    } catch {
      this.#ports.delete(port);
    }
  }
}
