import "./theme.css";
import { type ReactNode, StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { ErrorBoundary } from "./ErrorBoundary";

/** Starts an extension page. */
export function mount(page: ReactNode): void {
  createRoot(document.body.appendChild(document.createElement("div"))).render(
    <StrictMode>
      <ErrorBoundary>{page}</ErrorBoundary>
    </StrictMode>,
  );
}
