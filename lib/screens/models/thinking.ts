import type { StepEvent } from "./reply";

const OPENING = "<think>";
const CLOSING = "</think>";

export interface ThinkingSplitter {
  onEvent(event: StepEvent): void;
  /** Passes on what was held back because it might have become a tag. */
  end(): void;
}

/**
 * Shows the `<think>` block that opens an answer as reasoning. Qwen and DeepSeek write one, and not every server takes
 * it out. The stored message keeps the tags, so the model gets back what it wrote.
 */
export function splitThinking(show: (event: StepEvent) => void): ThinkingSplitter {
  let place: "start" | "thinking" | "answer" = "start";
  let held = "";

  function release(length = held.length): void {
    if (length > 0) show({ type: place === "thinking" ? "reasoning" : "text", text: held.slice(0, length) });
    held = held.slice(length);
  }

  function onText(text: string): void {
    held += text;
    if (place === "start") {
      const start = held.trimStart();
      if (start.length < OPENING.length && OPENING.startsWith(start)) return;
      place = start.startsWith(OPENING) ? "thinking" : "answer";
      if (place === "thinking") held = start.slice(OPENING.length);
    }
    if (place === "thinking" && held.includes(CLOSING)) {
      release(held.indexOf(CLOSING));
      held = held.slice(CLOSING.length);
      place = "answer";
    }
    const tagStart = held.lastIndexOf("<");
    const mayBeClosing = place === "thinking" && tagStart >= 0 && CLOSING.startsWith(held.slice(tagStart));
    release(mayBeClosing ? tagStart : held.length);
  }

  return { onEvent: (event) => (event.type === "text" ? onText(event.text) : show(event)), end: () => release() };
}
