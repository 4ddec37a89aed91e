import { type ReactNode, useState } from "react";
import {
  type ApprovalGroup,
  alwaysSentence,
  choicesOf,
  labelOf,
  reachSentence,
} from "../../lib/screens/approvals/consequences";
import { siteName } from "../../lib/screens/approvals/wording";
import { control } from "../../lib/screens/client/control";
import type { Choice } from "../../lib/shared/policy/decide";
import { isNameless } from "../../lib/shared/policy/permissions";
import type { ConnectApproval, TurnApproval } from "../../lib/shared/protocol/control";
import { onDemand } from "../ui/on-demand";
import { Quoted } from "./Act";
import { CallDetails } from "./CallDetails";
import { CallSummary } from "./CallSummary";
import { ClientName } from "./ClientName";
import { type CardProps, Frame } from "./Frame";
import { SitePicker, type Sites } from "./SitePicker";

const ChatName = onDemand(() => import("./ChatName"));
const QuestionCard = onDemand(() => import("./QuestionCard"));

interface CallCardProps extends Pick<CardProps, "aside"> {
  approvals: ApprovalGroup;
  /** The chat that shows it is the one that asks, so it needs no naming. */
  isInChat?: boolean;
}

export function CallCard({ approvals, aside, isInChat }: CallCardProps): ReactNode {
  const [first, ...others] = approvals;
  const otherIds = others.map(({ id }) => id);
  const answer = (choice: Choice | "deny"): void => control().answer(first.id, { choice }, otherIds);
  const allows = choicesOf(approvals).map((choice) => ({
    label: labelOf(choice, first),
    onAllow: () => answer(choice),
  }));
  const answers = { allows, onDeny: () => answer("deny") };
  const note = [reachSentence(approvals), alwaysSentence(approvals)].filter(Boolean).join(" ");
  return (
    <Frame aside={aside} title="Tabwire asks" note={note} answers={answers}>
      {!isInChat && <ClientName client={first.client} />}
      {!isInChat && first.chat && <ChatName key={first.chat.id} id={first.chat.id} />}
      <CallSummary approvals={approvals} />
      {/* A run's rows are all in the summary, which hides their secrets. */}
      {!first.startsRun && <CallDetails approvals={approvals} />}
    </Frame>
  );
}

function ConnectCard({ approval, aside }: CardProps<ConnectApproval>): ReactNode {
  const [sites, setSites] = useState<Sites>("all");
  const onAllow = (): void => control().answer(approval.id, { choice: "allow", sites });
  const allows = [{ label: "Allow", unavailable: !sites.length, onAllow }];
  const onDeny = (): void => control().answer(approval.id, { choice: "deny" });
  return (
    <Frame aside={aside} title="Tabwire asks: let it connect?" answers={{ allows, onDeny }}>
      <ClientName client={approval.client} />
      <p>
        It could see your open tabs and their tools, and run the read-only ones, signed in as you. You are asked before
        it runs any other.
      </p>
      <SitePicker sites={sites} onChange={setSites} />
      <p className="text-muted text-xs">
        {isNameless(approval.client.id)
          ? "Tabwire can't know it again, so your answer lasts only until it disconnects."
          : "If you deny it, it can't ask again until you unblock it in the options."}
      </p>
    </Frame>
  );
}

function TurnCard({ approval: { id, recipe, message, origin, isSignIn }, aside }: CardProps<TurnApproval>): ReactNode {
  const allows = [{ label: "Continue", onAllow: () => control().answer(id, { choice: "once" }) }];
  const onDeny = (): void => control().answer(id, { choice: "deny" });
  if (isSignIn)
    return (
      <Frame aside={aside} title="Sign in, then Continue" answers={{ allows, onDeny }}>
        <p>
          {origin ? siteName(origin) : "The site"} wants you to sign in before the recipe <Quoted text={recipe} /> can
          go on.
        </p>
        <p className="text-muted text-xs">Do that in its tab. Deny stops the recipe here.</p>
      </Frame>
    );
  return (
    <Frame aside={aside} title="Your turn" answers={{ allows, onDeny }}>
      <p>
        The recipe <Quoted text={recipe} /> waits for you{origin && ` on ${siteName(origin)}`}:
      </p>
      <p className="font-semibold">
        <Quoted text={message} length={500} />
      </p>
      <p className="text-muted text-xs">Do that in its tab, then continue. Deny stops the recipe here.</p>
    </Frame>
  );
}

/** One approval, which answers the hub itself. It never takes the focus. */
export function ApprovalCard({ approval, aside }: CardProps): ReactNode {
  // The key restarts the buttons' delay for each approval.
  if (approval.kind === "question") return <QuestionCard key={approval.id} approval={approval} aside={aside} />;
  if (approval.kind === "turn") return <TurnCard key={approval.id} approval={approval} aside={aside} />;
  return approval.kind === "call" ? (
    <CallCard key={approval.id} approvals={[approval]} aside={aside} />
  ) : (
    <ConnectCard key={approval.id} approval={approval} aside={aside} />
  );
}
