import { lazy, memo, type ReactNode, Suspense } from "react";
import { LongText } from "../result/LongText";

export interface MarkdownProps {
  text: string;
  /** The text is still arriving, so markup that is not closed yet is shown as if it were. */
  streaming?: boolean;
}

/** Past this, parsing would freeze the screen. */
const MAX_PARSED = 200_000;

const Rendered = lazy(() => import("./Rendered"));

/** Markdown from a model or a page. HTML in it stays text, and it fetches nothing. The parser loads on first use. */
export const Markdown = memo(function Markdown(props: MarkdownProps): ReactNode {
  const plain = (
    <p>
      <LongText text={props.text} />
    </p>
  );
  if (props.text.length > MAX_PARSED) return plain;
  return (
    <Suspense fallback={plain}>
      <Rendered {...props} />
    </Suspense>
  );
});
