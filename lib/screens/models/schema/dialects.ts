/** What one family of servers accepts in a tool's schema, beyond the core that all of them do. */
export interface Rules {
  propertyName: RegExp;
  /** Constraints that are sent as keywords. The others are told in the description. */
  keywords: readonly string[];
}

const RANGES = ["minimum", "maximum", "minItems", "maxItems"];
const MOST = [
  ...RANGES,
  "exclusiveMinimum",
  "exclusiveMaximum",
  "multipleOf",
  "minLength",
  "maxLength",
  "uniqueItems",
  "pattern",
  "format",
  "default",
];
const IDENTIFIER = /^[a-zA-Z_][a-zA-Z0-9_]{0,63}$/;

export const DIALECTS = {
  openai: { propertyName: /^.+$/s, keywords: MOST },
  anthropic: { propertyName: /^[a-zA-Z0-9_.-]{1,64}$/, keywords: MOST },
  gemini: { propertyName: IDENTIFIER, keywords: RANGES },
  // A gateway may pass the request to any provider, and a local server compiles the schema to a grammar.
  compatible: { propertyName: IDENTIFIER, keywords: ["minimum", "maximum"] },
  // Ollama drops every constraint before the model sees it.
  ollama: { propertyName: IDENTIFIER, keywords: [] },
} satisfies Record<string, Rules>;

export type Dialect = keyof typeof DIALECTS;

/** Whether other languages' regex engines read it as JavaScript does. It errs towards no. */
export function isPortablePattern(pattern: string): boolean {
  const withoutEscapes = pattern.replace(/\\[dDwWsSbBnrt]|\\[^a-zA-Z0-9]/g, "x");
  if (/\\|\(\?(?!:)|\[\^?\]/.test(withoutEscapes)) return false;
  try {
    new RegExp(pattern, "u");
    return true;
  } catch {
    return false;
  }
}
