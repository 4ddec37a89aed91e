import { Wrench } from "lucide-react";
import type { ReactNode } from "react";
import { callsOf, type Message } from "../../lib/screens/chat/format";
import { personHub } from "../../lib/screens/client/person";
import { editing } from "../../lib/screens/recipes/editing";
import { TAKEN_STEPS_KEY } from "../../lib/shared/protocol/contract";
import { Button } from "../ui/Button";
import { useAttempt } from "../ui/feedback";

const isReadOnly = (name: string): boolean =>
  personHub()
    .get()
    .tools.some((tool) => tool.name === name && tool.annotations?.readOnlyHint);

/** The button under a chat's turn that opens its calls in the recipe editor. */
export function SaveAsTool({ turn }: { turn: Message[] }): ReactNode {
  const [problem, attempt] = useAttempt();
  const hasSteps = turn
    .flatMap(callsOf)
    .some(({ origin, result }) => result && (origin ? !result.isError : result._meta?.[TAKEN_STEPS_KEY]));
  async function open(): Promise<void> {
    if (editing.get().draft) throw new Error("Save or cancel the recipe that is open under Recipes first.");
    const { draftOfTurn } = await import("../../lib/screens/recipes/from-chat");
    editing.update({ draft: await draftOfTurn(turn, isReadOnly) });
  }
  if (!hasSteps) return null;
  return (
    <>
      <Button small variant="quiet" icon={Wrench} onClick={() => attempt(open())}>
        Save as a recipe
      </Button>
      <span aria-live="polite" className="order-last w-full pl-1.5 text-danger text-xs">
        {problem}
      </span>
    </>
  );
}
