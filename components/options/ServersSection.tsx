import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Server, servers, serverTokens, type Token } from "../../lib/data/servers/stored";
import { removeServer } from "../../lib/screens/servers/edits";
import { createStore } from "../../lib/shared/util/store";
import { Button } from "../ui/Button";
import { ConfirmNotice } from "../ui/feedback";
import { useStore } from "../ui/hooks";
import { NoRows, Rows, WhenLoaded } from "../ui/sections";
import type { ServerEdit } from "./ServerForm";
import { ServerForm } from "./ServerForm";
import { ServerRow } from "./ServerRow";

type Mode = { kind: "list"; isBack?: true } | { kind: "remove"; server: Server };

/** The open form is kept here so that it outlasts a look at another section. It may hold a token, so it isn't stored. */
const openForm = createStore<{ edit?: ServerEdit }>({});
const setEdit = (edit?: ServerEdit): void => openForm.update({ edit });
const startEdit = (server?: Server): void =>
  setEdit({ server, typed: { name: server?.name ?? "", url: server?.url ?? "", token: "" }, forgetsToken: false });

function ServerList({ all, tokens }: { all: Server[]; tokens: Token[] }): ReactNode {
  const [mode, setMode] = useState<Mode>({ kind: "list" });
  const { edit } = useStore(openForm);
  function back(): void {
    setEdit(undefined);
    setMode({ kind: "list", isBack: true });
  }
  if (edit) return <ServerForm edit={edit} onChange={setEdit} all={all} tokens={tokens} onClose={back} />;

  const rows = all.map((server) => (
    <ServerRow
      key={server.name}
      server={server}
      onEdit={() => startEdit(server)}
      onRemove={() => setMode({ kind: "remove", server })}
    />
  ));
  return (
    <>
      <p className="text-muted">
        A remote MCP server's tools, prompts and resources join those of your tabs, under the same permissions.
      </p>
      {all.length ? <Rows>{rows}</Rows> : <NoRows>No servers yet.</NoRows>}
      {mode.kind === "remove" ? (
        <ConfirmNotice
          title={`Remove ${mode.server.name}?`}
          yes="Remove"
          no="Keep it"
          onYes={() => removeServer(mode.server).then(back, () => {})}
          onNo={back}
        >
          Its token, your sign-in and all that you allowed for it are forgotten too.
        </ConfirmNotice>
      ) : (
        <Button icon={Plus} className="self-start" autoFocus={mode.isBack} onClick={() => startEdit()}>
          Add a server
        </Button>
      )}
    </>
  );
}

export default function ServersSection(): ReactNode {
  return (
    <WhenLoaded stored={servers}>
      {(all) => <WhenLoaded stored={serverTokens}>{(tokens) => <ServerList all={all} tokens={tokens} />}</WhenLoaded>}
    </WhenLoaded>
  );
}
