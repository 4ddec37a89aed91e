import { type ReactNode, type SyntheticEvent, useState } from "react";
import { type Server, type Token, tokenFor } from "../../lib/data/servers/stored";
import {
  type DraftErrors,
  errorsOf,
  isAnotherServer,
  type ServerDraft,
  saveServer,
  suggestedName,
  tidyDraft,
} from "../../lib/screens/servers/edits";
import { isExposed } from "../../lib/shared/util/hosts";
import { SaveOrCancel } from "../ui/Button";
import { Checkbox } from "../ui/fields";
import { TextField } from "../ui/labelled";

export interface ServerEdit {
  /** The server to change. Without one, the form adds. */
  server?: Server;
  typed: ServerDraft;
  forgetsToken: boolean;
}

interface ServerFormProps {
  edit: ServerEdit;
  onChange(edit: ServerEdit): void;
  all: Server[];
  tokens: Token[];
  onClose(): void;
}

export function ServerForm({ edit, all, tokens, onChange, onClose }: ServerFormProps): ReactNode {
  const { server, typed, forgetsToken } = edit;
  const [errors, setErrors] = useState<DraftErrors>({});
  const draft = tidyDraft(typed);
  const savedToken = server ? tokenFor(tokens, server) : "";
  const keptToken = draft.url === server?.url && !forgetsToken ? savedToken : "";

  function submit(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    const others = all.filter(({ name }) => name !== server?.name);
    const found = errorsOf(draft, others);
    setErrors(found);
    const [first] = Object.keys(found);
    if (first) event.currentTarget.querySelector<HTMLElement>(`[name=${first}]`)?.focus();
    // A failed write shows among the page's storage problems, and the form stays open.
    else saveServer({ ...draft, token: draft.token || keptToken }, server).then(onClose, () => {});
  }

  const field = (key: keyof ServerDraft, label: string, hint: string, extra: object): ReactNode => (
    <TextField
      label={label}
      hint={hint}
      error={errors[key]}
      {...extra}
      name={key}
      spellCheck={false}
      value={typed[key]}
      onChange={({ target }) => {
        onChange({ ...edit, typed: { ...typed, [key]: target.value } });
        setErrors({ ...errors, [key]: undefined });
      }}
    />
  );
  const urlHint = isExposed(draft.url)
    ? "With http://, others on the network can read your calls and your token."
    : "Its Streamable HTTP endpoint, or chrome-extension://<ID> for another extension.";
  let tokenHint =
    "Optional. It is sent to this URL alone, as a bearer token. If the server has a sign-in, leave it empty.";
  if (keptToken) tokenHint = "A token is saved. Leave this empty to keep it.";
  else if (savedToken && !forgetsToken)
    tokenHint = "The saved token is for the old URL. Enter it again to use it here.";

  return (
    <form noValidate onSubmit={submit} className="flex max-w-xl flex-col gap-4">
      {field("url", "URL", urlHint, { autoFocus: true, inputMode: "url", placeholder: "https://example.com/mcp" })}
      {field("name", "Name", `Its tools are called server_tool_${draft.name || "name"}_…`, {
        placeholder: suggestedName(typed.url),
      })}
      {field("token", "Token", tokenHint, { type: "password" })}
      {savedToken && (
        <Checkbox
          label="Forget the saved token"
          checked={forgetsToken}
          onChange={({ target }) => onChange({ ...edit, forgetsToken: target.checked })}
        />
      )}
      {server && isAnotherServer(server, draft) && (
        <p className="text-muted">
          With a new URL or name, your sign-in and what you allowed for this server are forgotten.
        </p>
      )}
      <SaveOrCancel onCancel={onClose} />
    </form>
  );
}
