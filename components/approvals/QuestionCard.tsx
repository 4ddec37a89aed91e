import { type ReactNode, type SyntheticEvent, useState } from "react";
import { control } from "../../lib/screens/client/control";
import { checkDraft, draftAsJson, type Issue, withoutIssuesAt } from "../../lib/screens/schema-form/issues";
import { shapeOf } from "../../lib/screens/schema-form/shape";
import { firstValue } from "../../lib/screens/schema-form/values";
import type { QuestionApproval } from "../../lib/shared/protocol/control";
import { splitOrigin } from "../../lib/shared/protocol/servers";
import { checkValue } from "../../lib/shared/schema/validate";
import type { JsonObject } from "../../lib/shared/util/json";
import { Members } from "../schema-form/ValueField";
import { Notice } from "../ui/Notice";
import { type CardProps, Frame } from "./Frame";

type QuestionProps = CardProps<QuestionApproval>;

interface QuestionFrameProps extends QuestionProps {
  acceptLabel: string;
  onAccept(): void;
  note?: string;
  children: ReactNode;
}

function QuestionFrame({ approval, aside, acceptLabel, onAccept, note, children }: QuestionFrameProps): ReactNode {
  const { id, client, message } = approval;
  const allows = [{ label: acceptLabel, onAllow: onAccept }];
  const answers = { allows, denyLabel: "Decline", onDeny: () => control().answer(id, { choice: "decline" }) };
  return (
    <Frame aside={aside} title={`The server ${client.name} asks`} note={note} answers={answers}>
      <header className="break-all text-muted text-xs">{splitOrigin(client.id).site}</header>
      <blockquote className="wrap-anywhere whitespace-pre-wrap rounded-md bg-raised p-3">{message}</blockquote>
      {children}
    </Frame>
  );
}

function FormQuestion({ schema, ...card }: QuestionProps & { schema: JsonObject }): ReactNode {
  const [shape] = useState(() => shapeOf(schema));
  const [draft, setDraft] = useState(() => firstValue(shape));
  const [issues, setIssues] = useState<Issue[]>([]);

  function send(event?: SyntheticEvent): void {
    event?.preventDefault();
    const content = draftAsJson(draft);
    let found = checkDraft(shape, draft);
    if (content && !found.length) found = checkValue(schema, content).issues;
    setIssues(found);
    if (!found.length) control().answer(card.approval.id, { choice: "accept", content });
  }
  function change(value: unknown, changed: string[]): void {
    setDraft(value);
    setIssues(withoutIssuesAt(issues, changed));
  }
  const note = "Your answer goes to this server. Never enter a password or a card number here.";
  return (
    <QuestionFrame {...card} acceptLabel="Send" onAccept={send} note={note}>
      <form noValidate onSubmit={send} className="flex flex-col gap-3">
        {shape.kind === "object" && (
          <Members label="Your answer" shape={shape} value={draft} path={[]} issues={issues} onChange={change} />
        )}
        {issues.length > 0 && <Notice tone="danger">Nothing was sent. Correct your answer, and send it again.</Notice>}
        {/* Enter in a field sends only a form that has a submit button. */}
        <button type="submit" hidden />
      </form>
    </QuestionFrame>
  );
}

function LinkQuestion({ url, ...card }: QuestionProps & { url: string }): ReactNode {
  async function open(): Promise<void> {
    await chrome.tabs.create({ url });
    control().answer(card.approval.id, { choice: "accept" });
  }
  return (
    <QuestionFrame {...card} acceptLabel="Open the page" onAccept={open}>
      <p>
        It wants you to open a page on <strong className="break-all">{new URL(url).host}</strong>:
      </p>
      <code className="block break-all text-xs">{url}</code>
    </QuestionFrame>
  );
}

export default function QuestionCard(card: QuestionProps): ReactNode {
  const { wants } = card.approval;
  return "url" in wants ? <LinkQuestion {...card} url={wants.url} /> : <FormQuestion {...card} schema={wants.schema} />;
}
