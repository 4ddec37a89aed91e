import { ArrowLeft, SquareArrowOutUpRight } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useRef } from "react";
import { openTabs, showTab } from "../../../lib/screens/client/tabs";
import { estimateTokens, leftOutLabel, registrationOf, SLEEP_NOTES } from "../../../lib/screens/inspect/facts";
import { checks } from "../../../lib/screens/inspect/lint/checks";
import { groupByRule } from "../../../lib/screens/inspect/lint/run";
import { type InspectedSource, toolsOf } from "../../../lib/screens/inspect/sources";
import { isLeaf, type TreeNode } from "../../../lib/screens/inspect/tree";
import { countOf, shorten } from "../../../lib/shared/util/format";
import { Facts } from "../../approvals/Facts";
import { IconButton } from "../../ui/Button";
import { ErrorBoundary } from "../../ui/ErrorBoundary";
import { pressed, useStore } from "../../ui/hooks";
import { Notice } from "../../ui/Notice";
import { Paged } from "../../ui/Paged";
import { useStoreInSight } from "../common/parts";
import { ItemDetail } from "./ItemDetail";

function SourceFacts({ source }: { source: InspectedSource }): ReactNode {
  const { origin, place, supplied, sleep, items, leftOut } = source;
  const counts = [...Map.groupBy(items.values(), ({ kind }) => kind)].map(([kind, all]) => countOf(all.length, kind));
  const tokens = toolsOf(source).reduce((sum, tool) => sum + estimateTokens(tool), 0);
  const isPagesOwn = supplied === false && !sleep;
  return (
    <Facts
      facts={{
        Origin: origin,
        URL: place && shorten(place.url, 500),
        Place: place && `Tab ${place.tabId}, ${place.frameId ? `frame ${place.frameId}` : "top frame"}`,
        modelContext: supplied ? "Supplied by Tabwire" : isPagesOwn && "The browser's or the page's own",
        Offers: counts.join(", ") || "Nothing",
        Size: tokens > 0 && `About ${countOf(tokens, "token")} for all its tools`,
        "Failed or left out": leftOut.length > 0 && leftOut.length,
      }}
    />
  );
}

/** What the rules find in this row. */
function Findings({ node, source }: { node: TreeNode; source: InspectedSource }): ReactNode {
  const all = useStoreInSight(checks()).reports.get(source.id)?.findings ?? [];
  const own = groupByRule(all.filter(({ about }) => (isLeaf(node) ? about?.key === node.key : !about)));
  return (
    <Paged items={own.flatMap(([, findings]) => findings)} pageSize={3}>
      {({ rule, detail }, index) => (
        <Notice key={index} tone={rule.severity === "error" ? "danger" : "warning"} title={rule.title}>
          {node.type !== "left-out" && shorten(detail, 500)} <span className="text-ink">{rule.fix}</span>
        </Notice>
      )}
    </Paged>
  );
}

interface DetailProps {
  node: TreeNode;
  isListed: boolean;
  isShown: boolean;
  onBack: () => void;
}

export function Detail({ node, isListed, isShown, onBack }: DetailProps): ReactNode {
  const source = "source" in node ? node.source : undefined;
  const tab = useStore(openTabs()).tabs.get(source?.place?.tabId ?? -1);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (!isShown) return;
    // While the tree is visible the focus stays in it, so that the keyboard can go on to the next tool.
    const focusedTree = document.activeElement?.closest("[role=tree]");
    if (!focusedTree?.checkVisibility({ visibilityProperty: true })) heading.current?.focus();
  }, [isShown]);
  if (!source) return null;

  const onKeyDown = (event: KeyboardEvent): unknown => pressed(event, "Escape") && onBack();
  const findings = <Findings node={node} source={source} />;
  return (
    <section aria-label="Details" onKeyDown={onKeyDown} className="relative h-full scroll-pb-20 overflow-y-auto">
      <div className="flex max-w-3xl flex-col gap-3 p-3 sm:px-5">
        <div className="flex items-start gap-1">
          <IconButton icon={ArrowLeft} label="Back to the tree" className="sm:hidden" onClick={onBack} />
          <h2 ref={heading} tabIndex={-1} className="min-w-0 flex-1 pt-0.5 font-semibold text-base outline-none">
            {shorten(node.label, 200) || "(no name)"}
          </h2>
          {tab && <IconButton icon={SquareArrowOutUpRight} label="Go to its tab" onClick={() => showTab(tab)} />}
        </div>
        {!isListed && (
          <Notice tone="warning" title="Not there right now">
            Its {source.place ? "page changed or closed" : "app or server changed or went away"}. This is how it was
            last seen.
          </Notice>
        )}
        {isListed && source.sleep && <Notice tone="warning">{SLEEP_NOTES[source.sleep]}</Notice>}
        <ErrorBoundary>
          {node.type === "item" ? (
            <ItemDetail source={source} item={node.item} isListed={isListed}>
              {findings}
            </ItemDetail>
          ) : (
            <>
              {node.type === "left-out" ? (
                <>
                  <Notice tone="danger" title={leftOutLabel(node.leftOut)}>
                    {node.leftOut.error}
                  </Notice>
                  <Facts
                    facts={{
                      Through: registrationOf(source, node.leftOut.via),
                      In: shorten(source.place?.url ?? source.origin, 300),
                    }}
                  />
                </>
              ) : (
                <SourceFacts source={source} />
              )}
              {findings}
            </>
          )}
        </ErrorBoundary>
      </div>
    </section>
  );
}
