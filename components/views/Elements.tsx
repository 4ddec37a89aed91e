import { type ComponentType, memo, type ReactNode, useContext } from "react";
import type { Element } from "../../lib/data/views/elements";
import { Badge } from "../ui/Badge";
import { ErrorBoundary } from "../ui/ErrorBoundary";
import { ButtonKind } from "./kinds/button";
import { ChartKind } from "./kinds/chart";
import { CollapsibleKind, GroupKind, TabsKind } from "./kinds/containers";
import { DifferencesContext, type KindProps } from "./kinds/context";
import { PictureKind } from "./kinds/Drawing";
import { ImageKind } from "./kinds/image";
import { CheckboxKind, ColorKind, NumberKind, RadioKind, SelectKind, SliderKind, TextInputKind } from "./kinds/inputs";
import { MenuKind } from "./kinds/menu";
import { HtmlKind, MarkdownKind, MetricKind, ProgressKind, SeparatorKind, TableKind, TextKind } from "./kinds/plain";
import { Tooltip } from "./kinds/Tooltip";
import { TreeKind } from "./kinds/tree";

const KINDS: { [Kind in Element["kind"]]: ComponentType<KindProps<Kind>> } = {
  text: TextKind,
  markdown: MarkdownKind,
  image: ImageKind,
  button: ButtonKind,
  input: TextInputKind,
  number: NumberKind,
  slider: SliderKind,
  checkbox: CheckboxKind,
  select: SelectKind,
  radio: RadioKind,
  color: ColorKind,
  progress: ProgressKind,
  metric: MetricKind,
  table: TableKind,
  tree: TreeKind,
  chart: ChartKind,
  diagram: PictureKind,
  svg: PictureKind,
  html: HtmlKind,
  group: GroupKind,
  tabs: TabsKind,
  collapsible: CollapsibleKind,
  menu: MenuKind,
  separator: SeparatorKind,
};

const ElementView = memo(function ElementView({ element }: { element: Element }): ReactNode {
  const difference = useContext(DifferencesContext).get(element.id);
  const Kind = KINDS[element.kind] as ComponentType<KindProps<Element["kind"]>>;
  const look = difference ? "rounded-lg p-1.5 outline-1 outline-warning outline-dashed" : "";
  return (
    <div data-kind={element.kind} className={`flex min-w-0 max-w-full flex-col gap-1 ${look}`}>
      {difference && (
        <p>
          <Badge tone="warning">{difference}</Badge>
        </p>
      )}
      <ErrorBoundary>
        <Tooltip text={element.tooltip}>
          <Kind element={element} show={show} />
        </Tooltip>
      </ErrorBoundary>
    </div>
  );
});

const show = (element: Element): ReactNode => <ElementView key={`${element.kind} ${element.id}`} element={element} />;

export function Elements({ elements }: { elements: Element[] }): ReactNode {
  if (!elements.length) return <p className="text-muted">This view is empty.</p>;
  return <div className="flex flex-col gap-3">{elements.map(show)}</div>;
}
