import type { ReactNode } from "react";
import { stampOf } from "../../lib/screens/client/app-arrivals";
import { ErrorBoundary } from "../ui/ErrorBoundary";
import { onDemand } from "../ui/on-demand";
import type { ResultAppProps } from "./AppFrame";

const Apps = onDemand(() => import("./Apps"));

/** The embedded app that a result has, if any. */
export function ResultApp(props: ResultAppProps): ReactNode {
  const stamp = stampOf(props.result);
  if (!stamp) return null;
  return (
    <ErrorBoundary key={stamp.id}>
      <Apps {...props} stamp={stamp} />
    </ErrorBoundary>
  );
}
