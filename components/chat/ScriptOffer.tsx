import { FileCode } from "lucide-react";
import { type ReactNode, useState } from "react";
import { userScripts } from "../../lib/data/user-scripts/stored";
import type { Offer } from "../../lib/screens/chat/calls/script-offer";
import { openOptions } from "../../lib/screens/client/options";
import { Button } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { Notice } from "../ui/Notice";
import { ScriptReview } from "../user-scripts/ScriptReview";

/** The only way from a chat to a saved script, and it takes the person's click. */
export function ScriptOffer({ code, origin }: Offer): ReactNode {
  const [isReviewing, setReviewing] = useState(false);
  const saved = useStore(userScripts).value.find((script) => script.code === code);
  if (saved)
    return (
      <Notice
        tone="success"
        title={saved.enabled ? "Saved as a script" : "Saved as a script, and switched off"}
        action={
          <Button small autoFocus={isReviewing} onClick={() => openOptions("scripts")}>
            Manage scripts
          </Button>
        }
      />
    );
  if (isReviewing) return <ScriptReview code={code} origin={origin} onClose={() => setReviewing(false)} />;
  return (
    <Notice
      tone="accent"
      title="Keep these tools?"
      action={
        <Button small icon={FileCode} onClick={() => setReviewing(true)}>
          Review and save
        </Button>
      }
    >
      They go when the page reloads, unless you save the script.
    </Notice>
  );
}
