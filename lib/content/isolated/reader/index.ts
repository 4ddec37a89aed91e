import type { ReaderHost } from "../../../shared/protocol/reader";
import { inBanner } from "./banners";
import { describeChanges, remember } from "./changes";
import { find, hasText } from "./find";
import { likeliest } from "./likeliest";
import { locatorOf } from "./locator";
import { referencedElement } from "./outline";
import { lastTarget, owns } from "./references";
import { foreignFrames, outline } from "./snapshot";
import { receiveListeners } from "./uses";
import { placeOfValue, textOfElement } from "./values";

/** The first copy in a document stays, since it holds the references. */
export function installReader(): void {
  const host: ReaderHost = globalThis;
  if (!host.tabwireReader?.outline) receiveListeners();
  host.tabwireReader = {
    outline,
    foreignFrames,
    find,
    locator(ref) {
      const element = referencedElement(ref);
      return (element && locatorOf(element)) ?? null;
    },
    element: referencedElement,
    owns,
    wasReplaced: () => !lastTarget()?.isConnected,
    hasText,
    likeliest,
    inBanner,
    placeOfValue,
    textOf(ref) {
      const element = referencedElement(ref);
      return element ? textOfElement(element) : null;
    },
    remember,
    changes: describeChanges,
    ...host.tabwireReader,
  };
}
