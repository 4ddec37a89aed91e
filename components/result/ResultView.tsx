import { Download, ExternalLink } from "lucide-react";
import { type ReactNode, useId, useMemo, useState } from "react";
import { bytesOf, download, extensionOf } from "../../lib/screens/results/download";
import { type HubResult, jsonIn, type Part, partsOf } from "../../lib/screens/results/parts";
import { recordListsIn } from "../../lib/screens/table/rows";
import { fileIdOf } from "../../lib/shared/files/link";
import { isAppUri } from "../../lib/shared/protocol/apps";
import { formatBytes, shorten } from "../../lib/shared/util/format";
import { isWebUrl } from "../../lib/shared/util/web-tabs";
import { FileChip } from "../files/FileChip";
import { IconButton } from "../ui/Button";
import { CopyButton } from "../ui/CopyButton";
import { JsonTree } from "../ui/JsonTree";
import { LongText } from "../ui/LongText";
import { onDemand } from "../ui/on-demand";
import { Paged } from "../ui/Paged";
import { TabPanel, Tabs } from "../ui/Tabs";

type PartOf<Kind extends Part["kind"]> = Part & { kind: Kind };

const MODES = [
  { id: "tree", label: "Tree" },
  { id: "text", label: "Text" },
] as const;
const TABLE_MODES = [{ id: "table", label: "Table" }, ...MODES] as const;

const RecordTables = onDemand(() => import("../table/RecordTables"));

function Card({ label, actions, children }: { label: string; actions: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="rounded-lg border">
      <div className="flex items-center gap-0.5 rounded-t-lg border-b bg-raised py-0.5 pr-1 pl-3">
        <span className="mr-auto min-w-0 truncate text-muted text-xs" title={shorten(label, 500)}>
          {shorten(label, 200)}
        </span>
        {actions}
      </div>
      <div className="px-3 py-2">{children}</div>
    </div>
  );
}

function TextPart({
  part: { text, label, isStructured },
  isError,
}: {
  part: PartOf<"text">;
  isError: boolean;
}): ReactNode {
  const group = useId();
  const json = useMemo(() => jsonIn(text), [text]);
  const modes = useMemo(() => (isStructured && recordListsIn(json).length ? TABLE_MODES : MODES), [isStructured, json]);
  const [chosen, setMode] = useState<string>();
  const mode = (modes.find(({ id }) => id === chosen) ?? modes[0]).id;
  const plainLook = text ? "" : "text-muted";
  const actions = (
    <>
      {json && <Tabs small group={group} label="Show as" tabs={modes} selected={mode} onSelect={setMode} />}
      <CopyButton text={text} />
      <IconButton
        icon={Download}
        label="Download"
        onClick={() => download(json ? "result.json" : "result.txt", text)}
      />
    </>
  );
  return (
    <Card label={label ?? (json ? "JSON" : "Text")} actions={actions}>
      {json ? (
        <TabPanel group={group} id={mode} className={mode === "tree" ? "-ml-2" : ""}>
          {mode === "table" && <RecordTables data={json} />}
          {mode === "tree" && <JsonTree value={json} />}
          {mode === "text" && <LongText text={text} className="font-mono text-xs/5" />}
        </TabPanel>
      ) : (
        <LongText text={text || "(empty)"} className={isError ? "text-danger" : plainLook} />
      )}
    </Card>
  );
}

function BinaryPart({
  part: { kind, base64, mimeType, label },
}: {
  part: PartOf<"image" | "audio" | "file">;
}): ReactNode {
  const [broken, setBroken] = useState(false);
  const media = { src: `data:${mimeType};base64,${base64}`, onError: () => setBroken(true) };
  const summary = `${mimeType}, ${formatBytes(Math.floor((base64.length * 3) / 4))}`;
  const save = (): void => download(`result.${extensionOf(mimeType)}`, bytesOf(base64));
  return (
    <Card label={label ?? summary} actions={<IconButton icon={Download} label="Download" onClick={save} />}>
      {(broken || kind === "file") && (
        <p className="text-muted">
          {isAppUri(label)
            ? `The app's source (${summary}).`
            : `This file (${summary}) can't be shown here. Download it to open it.`}
        </p>
      )}
      {!broken && kind === "image" && <img alt="Returned by the page" className="mx-auto max-h-96" {...media} />}
      {!broken && kind === "audio" && (
        <audio controls aria-label="Audio returned by the page" className="w-full" {...media} />
      )}
    </Card>
  );
}

function LinkPart({ part: { uri, name, description, label } }: { part: PartOf<"link"> }): ReactNode {
  const address = shorten(uri, 500);
  return (
    <Card label={label ?? "Link"} actions={<CopyButton label="Copy address" text={uri} />}>
      <p className="font-medium">{shorten(name, 200)}</p>
      {description && <LongText text={description} first={500} className="block text-muted" />}
      {isWebUrl(uri) ? (
        <a href={uri} target="_blank" rel="noreferrer" className="text-accent underline">
          {address} <ExternalLink className="inline size-3" />
        </a>
      ) : (
        <p className="font-mono text-xs/5">{address}</p>
      )}
    </Card>
  );
}

/** What a tool, prompt or resource gave. It is all shown as data: no markup is parsed and nothing is fetched. */
export function ResultView({ result }: { result: HubResult }): ReactNode {
  const parts = useMemo(() => partsOf(result), [result]);
  if (!parts.length) return <p className="text-muted">Nothing was returned.</p>;
  return (
    <div className="flex flex-col gap-2">
      <Paged items={parts} pageSize={20}>
        {(part, index) => {
          if (part.kind === "text") return <TextPart key={index} part={part} isError={result.isError === true} />;
          if (part.kind === "link" && fileIdOf(part.uri)) return <FileChip key={index} {...part} />;
          return part.kind === "link" ? <LinkPart key={index} part={part} /> : <BinaryPart key={index} part={part} />;
        }}
      </Paged>
    </div>
  );
}
