import { type ReactNode, useState } from "react";
import { chatModel } from "../../lib/screens/chat/settings/model";
import { needsDownload } from "../../lib/screens/models/prompt-api";
import { Button } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { onDemand } from "../ui/on-demand";

const QuickSetUp = onDemand(() => import("./QuickSetUp"));

/** While the chat has no model that is ready, this opens the short form for one in its place. */
export function SetUpButton({ className }: { className: string }): ReactNode {
  const { loaded, model } = useStore(chatModel());
  const [isOpen, setOpen] = useState(false);
  if (isOpen) return <QuickSetUp />;
  if (!loaded || (model && !needsDownload(model))) return null;
  return (
    <Button variant="primary" className={className} onClick={() => setOpen(true)}>
      Set up a model
    </Button>
  );
}
