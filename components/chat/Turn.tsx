import { ChevronRight } from "lucide-react";
import { memo, type ReactNode } from "react";
import type { Session, SessionState } from "../../lib/screens/chat/answer/session";
import { scriptToOffer } from "../../lib/screens/chat/calls/script-offer";
import { stepsOf } from "../../lib/screens/chat/edits";
import { type Call, callsOf, type Message, type Status } from "../../lib/screens/chat/format";
import { breakageIn } from "../../lib/screens/recipes/mend";
import { countOf } from "../../lib/shared/util/format";
import { Markdown } from "../markdown/Markdown";
import { LongText } from "../ui/LongText";
import { onDemand } from "../ui/on-demand";
import { CallCard } from "./CallCard";
import { ScriptOffer } from "./ScriptOffer";
import { canFold, type Row, Steps } from "./Steps";
import { TurnActions } from "./TurnActions";
import { UserBubble } from "./UserBubble";

const MendOffer = onDemand(() => import("../recipes/MendOffer"));

interface TurnProps {
  session: Session;
  turn: Message[];
  locked: boolean;
  /** Where in the chat each view is drawn. */
  views: Map<Call, string>;
  /** Only the last turn has this, so the others don't render as it changes. */
  latest?: { status: Status["kind"]; progress: SessionState["progress"] };
}

const Reasoning = ({ text }: { text: string }): ReactNode => (
  <details className="group/thought text-muted text-xs">
    <summary className="flex w-fit items-center gap-0.5 rounded">
      Reasoning
      <ChevronRight className="size-3.5 group-open/thought:rotate-90" />
    </summary>
    <p className="mt-1 border-l-2 pl-2.5">
      <LongText text={text} className="block [unicode-bidi:plaintext]" />
    </p>
  </details>
);

function rowsOf(message: Message, { session, locked, latest, views }: TurnProps): Row[] {
  const { id } = message;
  if (message.kind === "user")
    return [{ key: id, node: <UserBubble session={session} message={message} locked={locked} /> }];
  const isCommand = message.kind === "command";
  const cards = message.calls.map((call, index): Row => {
    const isRunning = call.state === "running";
    const progress = isRunning ? latest?.progress[index] : undefined;
    const viewKey = views.get(call);
    const startsOpen = isCommand && !!latest && !isRunning && !viewKey;
    const key = `${id} ${index} ${startsOpen}`;
    const node = <CallCard key={key} call={call} progress={progress} startsOpen={startsOpen} viewKey={viewKey} />;
    return { key, node, call, progress, folds: !viewKey && canFold(call, progress) };
  });
  if (isCommand) return [{ key: id, node: <p className="text-muted text-xs">You ran</p> }, ...cards];
  const [reasoning, text] = [message.reasoning.trim(), message.text.trim()];
  const isStreaming = latest?.status === "running" && !message.wire;
  const thought = { key: `${id} reasoning`, node: <Reasoning text={reasoning} />, folds: !text && cards.length > 0 };
  const answer = { key: id, node: <Markdown text={message.text} streaming={isStreaming} /> };
  return [...(reasoning ? [thought] : []), ...(text ? [answer] : []), ...cards];
}

function TurnView(props: TurnProps): ReactNode {
  const { session, turn, latest } = props;
  const steps = stepsOf(turn);
  const isRunning = latest?.status === "running";
  const leftOut = steps.at(-1)?.leftOut;
  const breakage = latest && !isRunning ? breakageIn(turn) : undefined;
  const offer = isRunning ? undefined : scriptToOffer(turn);
  return (
    <div className="flex flex-col gap-2">
      <Steps rows={turn.flatMap((message) => rowsOf(message, props))} />
      {steps
        .findLast(({ unsent }) => unsent)
        ?.unsent?.map((note) => (
          <p key={note} role="status" className="wrap-anywhere text-warning text-xs">
            {note}
          </p>
        ))}
      {breakage && <MendOffer call={breakage} />}
      {offer && <ScriptOffer {...offer} />}
      {latest && leftOut && (
        <p className="text-muted text-xs">
          To fit the model, {countOf(leftOut, "earlier message")} went only as a summary.
        </p>
      )}
      {steps.length > 0 && !isRunning && (
        <TurnActions
          chat={() => session.get().chat}
          turn={turn}
          onRetry={latest && latest.status !== "failed" ? session.retry : undefined}
        />
      )}
    </div>
  );
}

const isSame = (a: TurnProps, b: TurnProps): boolean =>
  a.session === b.session &&
  a.locked === b.locked &&
  a.latest === b.latest &&
  a.turn.length === b.turn.length &&
  a.turn.every((message, index) => message === b.turn[index]) &&
  a.turn.flatMap(callsOf).every((call) => a.views.get(call) === b.views.get(call));

export const Turn = memo(TurnView, isSame);
