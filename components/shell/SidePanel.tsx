import { type ReactNode, Suspense, useId, useState } from "react";
import { ErrorBoundary } from "../ui/ErrorBoundary";
import { WaitingState } from "../ui/Notice";
import { TabPanel, Tabs } from "../ui/Tabs";
import { SCREENS } from "./screens";

/** `actions` are the buttons at the end of the header. */
export function SidePanel({ actions }: { actions?: ReactNode }): ReactNode {
  const group = useId();
  const [selected, setSelected] = useState((SCREENS.find(({ id }) => location.hash === `#${id}`) ?? SCREENS[0]).id);
  const [visited, setVisited] = useState(new Set([selected]));

  function select(id: string): void {
    setSelected(id);
    setVisited(new Set(visited).add(id));
  }
  return (
    <div className="flex h-dvh flex-col">
      <header className="flex h-11 shrink-0 items-center justify-between gap-1 border-b px-2">
        <h1 className="sr-only">Tabwire</h1>
        <Tabs group={group} label="Screens" tabs={SCREENS} selected={selected} onSelect={select} />
        <div className="flex items-center">{actions}</div>
      </header>
      <main className="relative min-h-0 flex-1">
        {SCREENS.filter(({ id }) => visited.has(id)).map(({ id, View }) => (
          // A screen out of sight stays laid out, which keeps its state and its scroll position.
          <TabPanel key={id} group={group} id={id} inert={id !== selected} className="absolute inset-0 inert:invisible">
            <ErrorBoundary>
              <Suspense fallback={<WaitingState>Loading…</WaitingState>}>
                <View />
              </Suspense>
            </ErrorBoundary>
          </TabPanel>
        ))}
      </main>
    </div>
  );
}
