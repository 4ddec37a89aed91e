import "./markdown.css";
import { Image } from "lucide-react";
import type { Root } from "mdast";
import { isValidElement, memo, type ReactNode, useDeferredValue } from "react";
import ReactMarkdown, { type Components } from "react-markdown";
import remarkGfm from "remark-gfm";
import remend from "remend";
import { CopyButton } from "../ui/CopyButton";
import { Code } from "./Code";

export interface MarkdownProps {
  text: string;
  /** The text is still arriving, so markup that is not closed yet is shown as if it were. */
  streaming?: boolean;
}

/** Gives each block the direction of its own words, which also decides the side of its bullets or its bar. */
const ownDirections = () => (tree: Root) => {
  for (const block of tree.children) block.data = { ...block.data, hProperties: { dir: "auto" } };
};

const PLUGINS = [remarkGfm, ownDirections];

/** A relative address would point into the extension, so it goes too. */
function safeUrl(given: string): string | undefined {
  const url = URL.parse(given);
  return url && ["http:", "https:", "mailto:"].includes(url.protocol) ? url.href : undefined;
}

function Link({ href, children }: { href?: string; children?: ReactNode }): ReactNode {
  if (!href) return children;
  return (
    <a href={href} title={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}

function CodeBlock({ children }: { children?: ReactNode }): ReactNode {
  const code = isValidElement<{ className?: string; children?: string }>(children) ? children.props : {};
  const text = (code.children ?? "").replace(/\n$/, "");
  const language = code.className?.replace("language-", "") ?? "text";
  return (
    <div dir="ltr" className="rounded-lg border bg-raised">
      <div className="flex items-center justify-between border-b pr-1 pl-3 text-muted text-xs">
        <span className="truncate">{language}</span>
        <CopyButton label="Copy code" text={text} />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls by keyboard */}
      <pre tabIndex={0} className="overflow-x-auto px-3 py-2 font-mono text-xs/5">
        <Code text={text} language={language} />
      </pre>
    </div>
  );
}

const COMPONENTS: Components = {
  a: Link,
  pre: CodeBlock,
  // An image's address can carry data to its server, so it is only a link.
  img: ({ src, alt }) => (
    <Link href={src}>
      <Image className="mr-1 inline size-3.5 align-[-2px]" />
      {alt || "Image"}
      {src && ` (${new URL(src).host})`}
    </Link>
  ),
  table: ({ children }) => (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls by keyboard
    <div tabIndex={0} dir="auto" className="overflow-x-auto rounded-lg border">
      <table>{children}</table>
    </div>
  ),
  input: ({ checked }) => <input type="checkbox" aria-label="Done" checked={checked} disabled />,
};

const Parsed = memo(
  ({ text }: { text: string }): ReactNode => (
    <ReactMarkdown remarkPlugins={PLUGINS} components={COMPONENTS} urlTransform={safeUrl}>
      {text}
    </ReactMarkdown>
  ),
);

export default function Rendered({ text, streaming }: MarkdownProps): ReactNode {
  // Typing and scrolling come before the next piece of a long answer.
  const shown = useDeferredValue(streaming ? remend(text) : text);
  return (
    <div className="markdown">
      <Parsed text={shown} />
    </div>
  );
}
