import { createContext, type ReactNode } from "react";
import type { View } from "../../../lib/data/views/database";
import type { Element, ElementOf, Input } from "../../../lib/data/views/elements";
import { type Action, type Entries, NO_ENTRIES } from "../../../lib/data/views/entries";
import type { Difference } from "../../../lib/screens/views/compare";

export interface Controls {
  entries: Entries;
  /** Absent where nothing can be entered: in an older version, a comparison or a form that has ended. */
  act?(action: Action): void;
  /** Set whenever `act` is, except in a form. */
  view?: View;
  inputs?: Input[];
  /** The person has tried to send the form, so missing answers are marked. */
  isChecked?: boolean;
}

export const ControlsContext = createContext<Controls>({ entries: NO_ENTRIES });

export const DifferencesContext = createContext<ReadonlyMap<string, Difference>>(new Map());

export interface KindProps<Kind extends Element["kind"]> {
  element: ElementOf<Kind>;
  /** Renders a child. A container is given this because importing the list of kinds would make a cycle. */
  show(child: Element): ReactNode;
}
