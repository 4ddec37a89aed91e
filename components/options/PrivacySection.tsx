import type { ReactNode } from "react";
import privacy from "../../docs/privacy.md?raw";
import { Markdown } from "../markdown/Markdown";

/** The manual's own page, without the title that the options give it. */
export default function PrivacySection(): ReactNode {
  return <Markdown text={privacy.replace(/^# .*/, "")} />;
}
