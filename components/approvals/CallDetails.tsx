import { type ReactNode, useMemo } from "react";
import { readableJson } from "../../lib/approvals/visible-text";
import { identify, placeName } from "../../lib/approvals/wording";
import type { CallApproval } from "../../lib/protocol/control";
import { INJECT_TOOL } from "../../lib/protocol/scripts";
import { shorten } from "../../lib/results/format";
import { Notice } from "../ui/Notice";
import { ArgumentsText } from "./ArgumentsText";
import { ClientName } from "./ClientName";
import { CodeText } from "./CodeText";
import { Facts } from "./Facts";
import { VisibleText } from "./VisibleText";

function Reasons({ approval }: { approval: CallApproval }): ReactNode {
  const { acts, risky, carries, choices, client, origin } = approval;
  const { kind } = identify(client.id, client.name);
  const scope = kind === "chat" || kind === "app" ? kind : "connection";
  return (
    <>
      {risky && (
        <Notice tone="warning" title="This may not be undone">
          The tool calls itself destructive or consequential.
        </Notice>
      )}
      {acts && !risky && (
        <p>
          This can act on the site as you.
          {choices.includes("now") && (
            <span className="text-muted"> “For now” covers this tool, with any arguments, for this {scope}.</span>
          )}
        </p>
      )}
      {carries.length > 0 && (
        <Notice tone="warning" title="Data could cross between sites">
          This {scope} has read from <strong>{new Intl.ListFormat("en").format(carries.map(placeName))}</strong>, and
          the arguments could carry that to <strong>{origin}</strong>. Any Allow lets data cross this way for the rest
          of this {scope}
          {choices.includes("always") && ", and “Always” for good"}.
        </Notice>
      )}
    </>
  );
}

export function CallDetails({ approval }: { approval: CallApproval }): ReactNode {
  const { client, origin, url, tool, title, description, arguments: args } = approval;
  const code = tool === INJECT_TOOL && typeof args.code === "string" ? args.code : undefined;
  const text = useMemo(() => readableJson(code === undefined ? args : { ...args, code: undefined }), [args, code]);
  const path = url?.startsWith(`${origin}/`) ? url.slice(origin.length) : url;
  const about = [title, description].filter(Boolean).join(": ").replace(/\s+/g, " ");
  return (
    <>
      <Facts
        facts={{
          Client: <ClientName client={client} />,
          Site: (
            <>
              <span className="font-medium">{origin}</span>
              {path && path !== "/" && <span className="block text-muted text-xs">{shorten(path, 120)}</span>}
            </>
          ),
          Tool: (
            <>
              <span className="font-medium font-mono">
                <VisibleText text={shorten(tool, 300)} />
              </span>
              {about && (
                <span className="block text-muted text-xs">
                  Describes itself as “<VisibleText text={shorten(about, 160)} />”
                </span>
              )}
            </>
          ),
        }}
      />
      <Reasons approval={approval} />
      {code !== undefined && <CodeText code={code} />}
      {text !== "{}" && <ArgumentsText text={text} />}
      {text === "{}" && code === undefined && <p className="text-muted">No arguments.</p>}
    </>
  );
}
