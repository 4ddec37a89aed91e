import { FileText, X } from "lucide-react";
import type { ReactNode } from "react";
import type { Attachment } from "../../lib/screens/chat/format";
import { IconButton } from "../ui/Button";
import { SiteIcon } from "../ui/SiteIcon";

function Preview({ attachment, large }: { attachment: Attachment; large: boolean }): ReactNode {
  if (attachment.kind === "image") {
    const size = large ? "max-h-40 max-w-full" : "size-6 shrink-0 object-cover";
    const source = `data:${attachment.mimeType};base64,${attachment.base64}`;
    return <img src={source} alt={large ? attachment.name : ""} className={`rounded-md ${size}`} />;
  }
  const url = attachment.kind === "tab" ? attachment.url : attachment.origin;
  return url ? <SiteIcon url={url} /> : <FileText className="m-1 text-muted" />;
}

interface AttachmentsProps {
  attachments: Attachment[];
  /** Without this callback, the attachments are shown as sent and can't be removed. */
  onRemove?: (attachment: Attachment) => void;
}

export function Attachments({ attachments, onRemove }: AttachmentsProps): ReactNode {
  if (!attachments.length) return null;
  return (
    <ul aria-label="Attachments" className={`flex max-w-full flex-wrap gap-1 ${onRemove ? "" : "justify-end"}`}>
      {attachments.map((attachment, index) => {
        const large = attachment.kind === "image" && !onRemove;
        return (
          // biome-ignore lint/suspicious/noArrayIndexKey: a chip has no state, and two files can share a name
          <li key={index} className="flex max-w-full items-center gap-1 rounded-lg border bg-surface p-1 text-xs">
            <Preview attachment={attachment} large={large} />
            {!large && (
              <span title={attachment.name} className="max-w-40 truncate pr-1">
                {attachment.name}
              </span>
            )}
            {onRemove && (
              <IconButton
                icon={X}
                label={`Remove ${attachment.name}`}
                className="-m-1"
                onClick={() => onRemove(attachment)}
              />
            )}
          </li>
        );
      })}
    </ul>
  );
}
