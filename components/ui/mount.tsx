import "./theme.css";
import { type ReactNode, StrictMode } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { ErrorBoundary } from "./ErrorBoundary";

/** Starts an extension page. */
export function mount(page: ReactNode): void {
  const root = createRoot(document.body.appendChild(document.createElement("div")));
  // Otherwise Chrome first draws a blank frame.
  flushSync(() =>
    root.render(
      <StrictMode>
        <ErrorBoundary>{page}</ErrorBoundary>
      </StrictMode>,
    ),
  );
}
