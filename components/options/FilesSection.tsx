import { Download, Trash2 } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { FileOwner, StoredFile } from "../../lib/data/files/database";
import { deleteFiles, listFiles, onFilesChange } from "../../lib/data/files/database";
import { listOfSites } from "../../lib/screens/approvals/wording";
import { listChats } from "../../lib/screens/chat/storage/database";
import { PERSON_ID } from "../../lib/shared/policy/decide";
import { messageOf } from "../../lib/shared/util/errors";
import { countOf, formatBytes, shorten } from "../../lib/shared/util/format";
import { coalesced } from "../../lib/shared/util/store";
import { downloadFile } from "../files/FileChip";
import { Button, IconButton } from "../ui/Button";
import { ConfirmNotice, Failure, useAttempt } from "../ui/feedback";
import { WaitingState } from "../ui/Notice";
import { Paged } from "../ui/Paged";
import { NoRows, Row, Rows } from "../ui/sections";

interface Listed {
  files: StoredFile[];
  chatTitles: Map<string, string>;
}

async function load(): Promise<Listed> {
  const [files, { heads }] = await Promise.all([listFiles(), listChats()]);
  return { files, chatTitles: new Map(heads.map(({ id, title }) => [id, title])) };
}

function wordOwner(owner: FileOwner, { chatTitles }: Listed): string {
  if ("client" in owner) return `Kept for a day for ${owner.client === PERSON_ID ? "you" : owner.name || "a program"}`;
  const title = chatTitles.get(owner.chat);
  return title ? `In the chat “${shorten(title, 60)}”` : "In a chat";
}

export default function FilesSection(): ReactNode {
  const [listed, setListed] = useState<Listed>();
  const [loadFailure, setLoadFailure] = useState<string>();
  const [doomed, setDoomed] = useState<StoredFile[]>();
  const [failure, attempt] = useAttempt();
  useEffect(() => {
    const refresh = coalesced(() => load().then(setListed, (error) => setLoadFailure(messageOf(error))));
    void refresh();
    return onFilesChange(refresh);
  }, []);
  if (!listed) return loadFailure ? <Failure reason={loadFailure} /> : <WaitingState>Loading…</WaitingState>;

  const { files } = listed;
  const question = (chosen: StoredFile[], what: string): ReactNode => (
    <ConfirmNotice
      title={`Delete ${what}?`}
      yes="Delete"
      no="Keep"
      onYes={() => attempt(deleteFiles(chosen).finally(() => setDoomed(undefined)))}
      onNo={() => setDoomed(undefined)}
    >
      Copies in your Downloads folder stay.
    </ConfirmNotice>
  );

  function row(file: StoredFile, all: Listed): ReactNode {
    const { id, name, size, origins, owner, savedAt } = file;
    const isDoomed = doomed?.length === 1 && doomed[0]?.id === id;
    const action = (
      <div className="flex">
        <IconButton icon={Download} label={`Download ${name}`} onClick={() => attempt(downloadFile(id, name))} />
        <IconButton icon={Trash2} label={`Delete ${name}`} onClick={() => setDoomed([file])} />
      </div>
    );
    const time = new Date(savedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    return (
      <Row key={id} action={!isDoomed && action}>
        <bdi className="wrap-anywhere font-medium">{name}</bdi>
        <p className="text-muted">
          {formatBytes(size)} from {origins.length ? listOfSites(origins) : "you"} · {time}
        </p>
        <p className="text-muted">{wordOwner(owner, all)}</p>
        {isDoomed && <div className="my-1">{question([file], name)}</div>}
      </Row>
    );
  }

  return (
    <div className="flex flex-col gap-3">
      <p className="text-muted">
        Attachments, tables that were read, and downloads that an action started are kept here, so that they can be read
        or uploaded by name. A chat's files are deleted with it, and the others after a day.
      </p>
      <Failure reason={failure} />
      {!files.length && <NoRows>None yet. Attach a file in the chat, or ask it to download one.</NoRows>}
      {files.length > 1 && (
        <Button className="self-start" onClick={() => setDoomed(files)}>
          Delete all
        </Button>
      )}
      {doomed && doomed.length > 1 && question(doomed, countOf(doomed.length, "file"))}
      {files.length > 0 && (
        <Rows>
          <Paged items={files} pageSize={50}>
            {(file) => row(file, listed)}
          </Paged>
        </Rows>
      )}
    </div>
  );
}
