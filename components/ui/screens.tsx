import type { LucideIcon } from "lucide-react";
import { type ComponentType, type ReactNode, useState } from "react";
import { ErrorBoundary } from "./ErrorBoundary";
import { ScreenInSight } from "./screen-context";
import { TabPanel } from "./Tabs";

export interface Screen<Props = object> {
  id: string;
  label: string;
  icon: LucideIcon;
  Content: ComponentType<Props>;
}

/** What the side panel, the inspector or the options can show. */
export type Screens<Props = object> = [Screen<Props>, ...Screen<Props>[]];

/** The screen that the URL's fragment names, or else the first. */
export function screenInUrl<Props>(screens: Screens<Props>): Screen<Props> {
  return screens.find(({ id }) => location.hash === `#${id}`) ?? screens[0];
}

interface ScreenPanelsProps<Props> {
  /** The `group` that their `Tabs` were given. */
  group: string;
  screens: Screens<Props>;
  selected: string;
  children(screen: Screen<Props>): ReactNode;
}

/** A screen mounts when it is first selected. It then stays laid out, which keeps its state and scroll position. */
export function ScreenPanels<Props>({ group, screens, selected, children }: ScreenPanelsProps<Props>): ReactNode {
  const [visited, setVisited] = useState([selected]);
  if (!visited.includes(selected)) setVisited([...visited, selected]);
  return screens
    .filter(({ id }) => visited.includes(id))
    .map((screen) => (
      <TabPanel
        key={screen.id}
        group={group}
        id={screen.id}
        inert={screen.id !== selected}
        className="absolute inset-0 inert:invisible"
      >
        <ErrorBoundary>
          <ScreenInSight value={screen.id === selected}>{children(screen)}</ScreenInSight>
        </ErrorBoundary>
      </TabPanel>
    ));
}
