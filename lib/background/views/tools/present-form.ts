import { z } from "zod";
import { currentNumber } from "../../../data/views/database";
import { drawForm, isFormOpen } from "../../../data/views/edits";
import { type Element, Id, INPUTS, isInput, Label } from "../../../data/views/elements";
import { wantsReply } from "../../../data/views/entries";
import { invalid } from "../../../data/views/errors";
import { parseElements } from "../../../data/views/parse";
import { hasScreen } from "../../../data/views/places";
import { dataResult } from "../../../shared/calls/results";
import { CHAT_ID } from "../../../shared/policy/permissions";
import { hashHex } from "../../../shared/util/hash";
import { listedKinds } from "../listed";
import { addressOf, defineViewTool, listOf, PANEL_CLOSED, timeoutOf, waitForPerson } from "./common";

const DEFAULT_SECONDS = 300;

function parseQuestions(given: unknown[]): Element[] {
  const questions = parseElements(given, (path) => ["questions", ...path]);
  if (!questions.length) throw invalid([{ path: ["questions"], message: "Ask at least one question." }]);
  const stray = questions.findIndex((question) => !isInput(question));
  if (stray < 0) return questions;
  const kinds = INPUTS.map(({ shape }) => shape.kind.value).join(", ");
  throw invalid([{ path: ["questions", String(stray), "kind"], message: `Must be one of ${kinds}.` }]);
}

export const presentForm = defineViewTool({
  name: "present_form",
  description: "Asks the person questions, and waits for the answers. input is a text box. Never ask for passwords.",
  input: z.object({
    scene_id: Id.optional(),
    title: Label.optional(),
    questions: listOf(listedKinds(INPUTS)),
    timeout: timeoutOf(DEFAULT_SECONDS),
  }),
  async run({ title = "Questions", questions, timeout, ...args }, call, hub) {
    const form = { title, elements: parseQuestions(questions), isForm: true };
    // Made from the questions, so that a call repeated after a lost connection finds the same form.
    const viewId = args.scene_id ?? `form-${hashHex(JSON.stringify(form))}`;
    const startedAt = Date.now();
    const view = await drawForm(addressOf(call, hub, viewId), form);
    // Only the client can ask the person to open the panel. Once it has been told so, the same call waits.
    // The chat can't ask, since its words are in the panel too.
    const isUnseen = call.caller.client.id !== CHAT_ID && view.updatedAt >= startedAt && !(await hasScreen(view.key));
    const [collected] = await waitForPerson(call, view.key, isUnseen ? 0 : timeout, ({ unread }) =>
      unread.filter((event) => event.version === currentNumber(view) && wantsReply(event)),
    );
    const event = collected?.events[0];
    if (event) {
      const status = event.type === "submit" ? "submitted" : "declined";
      return dataResult({ scene_id: viewId, status, answers: event.answers, time: event.time });
    }
    if (!(await isFormOpen(view))) {
      const note =
        "The form has been replaced, or answered since. wait_for_input gives any answer that you haven't had.";
      return dataResult({ scene_id: viewId, status: "closed", note });
    }
    const next = "The form stays open. Get its answers with wait_for_input.";
    const note = (await hasScreen(view.key)) ? next : `${PANEL_CLOSED} ${next}`;
    return dataResult({ scene_id: viewId, status: "unanswered", note });
  },
});
