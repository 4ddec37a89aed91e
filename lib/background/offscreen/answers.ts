import { dropOriginHeader } from "../../data/servers/origin-header";
import { sessionTable } from "../../data/storage/session";
import type { EndedAnswer, Errands } from "../../shared/protocol/offscreen";
import { messageOf, tracing } from "../../shared/util/errors";
import { coalesced } from "../../shared/util/store";
import type { BadgeNotice } from "../hub/badge";
import { openOnClick, showNotification } from "../hub/notifications";
import { activeTab } from "../tools/active-tab";
import { runJob } from "./jobs";

const NOTIFICATION = "chat ";

/** The answers that ended while no panel showed their chat. */
const unseen = sessionTable<EndedAnswer>("unseen-answer");

const endingOf = ({ isFinished }: EndedAnswer): string => (isFinished ? "has an answer" : "needs a look");

/** The worker's part in a chat's answer: it starts the document, reads for it, and tells the person of the end. */
export function serveAnswers(setNotice: (notice?: BadgeNotice) => void): void {
  const showUnseen = coalesced(async () => {
    const all = [...(await unseen.load()).values()];
    const first = all.find(({ isFinished }) => !isFinished) ?? all[0];
    setNotice(
      first && { text: first.isFinished ? "✓" : "!", title: `Open Tabwire: “${first.title}” ${endingOf(first)}` },
    );
  });
  const errands: Errands = {
    startAnswer: (request) => runJob("startAnswer", request),
    async announceAnswer(ended) {
      await unseen.put(ended.chatId, ended);
      showNotification(NOTIFICATION + ended.chatId, ended.title, `This chat ${endingOf(ended)}.`);
      await showUnseen();
    },
    markSeen(chatId) {
      unseen.remove(chatId);
      void chrome.notifications?.clear(NOTIFICATION + chatId);
      return showUnseen();
    },
    readStored: async (key) => (await chrome.storage.local.get(key))[key],
    defaultTabId: async () => (await activeTab())?.id,
    dropOriginHeader,
  };
  chrome.runtime.onMessage.addListener((message, sender, answer) => {
    // A content script has its page's origin, and must never read the API keys.
    if (sender.origin !== location.origin || !Object.hasOwn(errands, message?.errand)) return false;
    Reflect.apply(errands[message.errand as keyof Errands], undefined, message.args).then(
      (result: unknown) => answer({ result }),
      (error: unknown) => answer({ error: messageOf(error) }),
    );
    return true;
  });
  openOnClick(NOTIFICATION, (chatId) => `sidepanel.html?chat=${encodeURIComponent(chatId)}#chat`);
  showUnseen().catch(tracing("reading the unseen answers"));
}
