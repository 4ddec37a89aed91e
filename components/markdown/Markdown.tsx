import { memo, type ReactNode } from "react";
import { LongText } from "../ui/LongText";
import { onDemand } from "../ui/on-demand";
import type { MarkdownProps } from "./Rendered";

/** Past this, parsing would freeze the screen. */
const MAX_PARSED = 200_000;

const Plain = ({ text }: MarkdownProps): ReactNode => (
  <p>
    <LongText text={text} />
  </p>
);

const Rendered = onDemand(() => import("./Rendered"), Plain);

/** Markdown from a model or a page. HTML in it stays text, and it fetches nothing. The parser loads on first use. */
export const Markdown = memo(
  (props: MarkdownProps): ReactNode =>
    props.text.length > MAX_PARSED ? <Plain {...props} /> : <Rendered {...props} />,
);
