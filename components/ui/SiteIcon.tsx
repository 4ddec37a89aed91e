import { Cable } from "lucide-react";
import type { ReactNode } from "react";

/** A site's icon from Chrome's own cache, so showing it asks the site for nothing. Without a URL it is Tabwire's. */
export function SiteIcon({ url }: { url?: string }): ReactNode {
  const source = url && chrome.runtime.getURL(`/_favicon/?${new URLSearchParams({ pageUrl: url, size: "32" })}`);
  return (
    // Most icons are drawn for a light ground, so the tile stays light in the dark theme.
    <span className="grid size-6 shrink-0 place-items-center rounded-md bg-[#eef0f5] text-[#3b5bdb]">
      {source ? <img src={source} alt="" className="size-4" /> : <Cable />}
    </span>
  );
}
