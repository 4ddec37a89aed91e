import { X } from "lucide-react";
import { type KeyboardEvent, type ReactNode, type SyntheticEvent, useEffect, useRef, useState } from "react";
import { titleOfName } from "../../lib/screens/approvals/fields";
import type { Session } from "../../lib/screens/chat/answer/session";
import { carryOut } from "../../lib/screens/chat/composer/commands";
import type { MenuItem } from "../../lib/screens/chat/composer/menu";
import { checkDraft, type Issue, withoutIssuesAt } from "../../lib/screens/schema-form/issues";
import { shapeOf } from "../../lib/screens/schema-form/shape";
import { firstValue } from "../../lib/screens/schema-form/values";
import { messageOf } from "../../lib/shared/util/errors";
import { shorten } from "../../lib/shared/util/format";
import { ArgumentsForm } from "../schema-form/ArgumentsEditor";
import { FieldNaming } from "../schema-form/field";
import { EntryBadges } from "../tools/EntryBadges";
import { Button, IconButton } from "../ui/Button";
import { pressed } from "../ui/hooks";
import { Notice } from "../ui/Notice";
import { SiteIcon } from "../ui/SiteIcon";

interface CommandFormProps {
  session: Session;
  item: MenuItem;
  schema: object;
  /** The chat is answering, so a tool can't be run now. */
  locked: boolean;
  onClose(): void;
}

/** Asks for the arguments of what was picked from a menu. */
export default function CommandForm({ session, item, schema, locked, onClose }: CommandFormProps): ReactNode {
  const { choice } = item;
  const [shape] = useState(() => shapeOf(schema));
  const [args, setArgs] = useState(() => firstValue(shape));
  const [issues, setIssues] = useState<Issue[]>([]);
  const [problem, setProblem] = useState<string>();
  const [isWorking, setWorking] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  const isTool = choice.kind === "entry" && choice.entry.kind === "tool";
  const isBlocked = isWorking || (isTool && locked);
  useEffect(() => form.current?.querySelector<HTMLElement>("input, textarea, select, [type=submit]")?.focus(), []);

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    const found = checkDraft(shape, args);
    setIssues(found);
    if (found.length || isBlocked) return;
    setWorking(true);
    carryOut(session, choice, JSON.parse(JSON.stringify(args ?? {})), onClose)
      .catch((error: unknown) => setProblem(messageOf(error)))
      .finally(() => setWorking(false));
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (pressed(event, "Escape")) onClose();
    if (!event.defaultPrevented && pressed(event, "Enter") && (event.ctrlKey || event.metaKey)) submit(event);
  }
  function onChange(next: unknown, path: string[]): void {
    setArgs(next);
    setIssues(withoutIssuesAt(issues, path));
  }
  return (
    <form
      ref={form}
      noValidate
      aria-label={item.name}
      onSubmit={submit}
      onKeyDown={onKeyDown}
      className="mb-1.5 flex max-h-[55dvh] flex-col rounded-2xl border"
    >
      <div className="flex items-center gap-2 border-b py-1.5 pr-1.5 pl-3">
        <SiteIcon url={item.url} />
        <h2 className="mr-auto truncate font-medium">{item.name}</h2>
        {choice.kind === "entry" && <EntryBadges entry={choice.entry} />}
        <IconButton icon={X} label="Close" onClick={onClose} />
      </div>
      <div className="relative flex min-h-0 flex-col gap-2 overflow-y-auto px-3 py-2">
        <p className="text-muted text-xs">{shorten(item.detail, 300)}</p>
        <FieldNaming value={titleOfName}>
          <ArgumentsForm
            required
            label="Values"
            shape={shape}
            value={args}
            path={[]}
            issues={issues}
            onChange={onChange}
          />
        </FieldNaming>
      </div>
      <div className="flex flex-col gap-2 px-3 pt-1 pb-2">
        {problem && <Notice tone="danger">{shorten(problem, 300)}</Notice>}
        <Button type="submit" variant="primary" className="self-end" disabled={isBlocked}>
          {isTool ? "Run" : "Add to message"}
        </Button>
      </div>
    </form>
  );
}
