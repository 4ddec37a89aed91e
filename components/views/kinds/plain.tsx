import { type ReactNode, useContext } from "react";
import { Markdown } from "../../markdown/Markdown";
import { SandboxFrame } from "../../sandbox/SandboxFrame";
import { DataTable } from "../../table/DataTable";
import { LongText } from "../../ui/LongText";
import { ControlsContext, type KindProps } from "./context";

const TEXT_STYLES = { plain: "", muted: "text-muted", code: "rounded-lg bg-raised px-3 py-2 font-mono text-xs/5" };

export const Caption = ({ label }: { label?: string }): ReactNode => label && <p className="font-medium">{label}</p>;

export function TextKind({ element: { content, style } }: KindProps<"text">): ReactNode {
  if (style === "heading" && content.trim()) return <h3 className="font-semibold text-base">{content}</h3>;
  return (
    <p dir="auto" className={TEXT_STYLES[style === "heading" ? "plain" : (style ?? "plain")]}>
      <LongText text={content} />
    </p>
  );
}

export const MarkdownKind = ({ element }: KindProps<"markdown">): ReactNode => <Markdown text={element.content} />;

export const SeparatorKind = (): ReactNode => <hr />;

const SPACE_IN_NUMBER = /(?<=\d) (?=\d{3}\b|[%\p{Sc}])|(?<=\p{Sc}) (?=\d)/gu;

export function MetricKind({ element: { label, value, hint } }: KindProps<"metric">): ReactNode {
  return (
    <dl className="flex-1 rounded-lg bg-raised px-3 py-2">
      <dt className="text-muted text-xs">{label}</dt>
      <dd className="font-semibold text-xl tabular-nums wrap-break-word">
        {typeof value === "number"
          ? value.toLocaleString(undefined, { maximumSignificantDigits: 15, useGrouping: "min2" })
          : value.replace(SPACE_IN_NUMBER, "\u00a0")}
      </dd>
      {hint && <dd className="text-muted text-xs">{hint}</dd>}
    </dl>
  );
}

export function ProgressKind({ element: { label = "Progress", value, max = 100 } }: KindProps<"progress">): ReactNode {
  const share = value === undefined ? undefined : Math.min(1, Math.max(0, value / max));
  return (
    <div>
      <p className="flex justify-between gap-2">
        <span className="font-medium">{label}</span>
        {share !== undefined && <span className="shrink-0 text-muted tabular-nums">{Math.round(share * 100)}%</span>}
      </p>
      <progress aria-label={label} value={value} max={max} className="mt-1" />
    </div>
  );
}

export function TableKind({ element: { id, label, rows, columns, selectable } }: KindProps<"table">): ReactNode {
  const { view, act } = useContext(ControlsContext);
  const onChoose = selectable && act ? (index: number) => act({ type: "select", id, index }) : undefined;
  return (
    <>
      <Caption label={label} />
      <DataTable
        rows={rows}
        columns={columns}
        label={label ?? "Table"}
        name={label || view?.title}
        onChoose={onChoose}
      />
    </>
  );
}

export const HtmlKind = ({ element: { label, content, id } }: KindProps<"html">): ReactNode => (
  <>
    <Caption label={label} />
    <SandboxFrame html={content} title={label ?? id} />
  </>
);
