import type { ReactNode } from "react";
import privacy from "../../docs/privacy.md?raw";
import { Markdown } from "../markdown/Markdown";

/** The manual's own page, without the title that the options give it. */
export default function PrivacySection(): ReactNode {
  return (
    // Its tables hold sentences, so a narrow page stacks their cells.
    <div className="max-sm:[&_:is(table,tbody,tr,td)]:block max-sm:[&_td:first-child]:font-semibold max-sm:[&_thead]:hidden">
      <Markdown text={privacy.replace(/^# .*/, "")} />
    </div>
  );
}
