import { common, createLowlight } from "lowlight";
import type { ComponentType } from "react";
import { Fragment, memo, type ReactNode } from "react";

export interface CodeProps {
  text: string;
  language: string;
  /** Draws each run of text, where it takes more than putting it there. */
  Text?: ComponentType<{ text: string }>;
}

/** Past this, colouring would hold up the screen. */
const MAX_COLOURED = 20_000;

const lowlight = createLowlight(common);
type Token = ReturnType<typeof lowlight.highlight>["children"][number];

const COLOURS: [scopes: RegExp, colour: string][] = [
  [/^hljs-(comment|quote|meta)$/, "text-muted"],
  [/^hljs-(keyword|name|section|selector-\w+|attr|attribute)$/, "text-accent"],
  [/^hljs-(string|regexp|addition)$/, "text-success"],
  [/^hljs-(number|literal|built_in|type|symbol)$/, "text-warning"],
  [/^hljs-deletion$/, "text-danger"],
  // Code inside a template string must not pass for a part of the string.
  [/^hljs-subst$/, "text-ink"],
];

export default memo(function Highlighted({ text, language, Text }: CodeProps): ReactNode {
  function show(token: Token, index: number): ReactNode {
    if (token.type === "text")
      return <Fragment key={index}>{Text ? <Text text={token.value} /> : token.value}</Fragment>;
    if (token.type !== "element") return null;
    const [scope = ""] = token.properties.className as string[];
    return (
      <span key={index} className={COLOURS.find(([scopes]) => scopes.test(scope))?.[1]}>
        {token.children.map(show)}
      </span>
    );
  }
  if (text.length > MAX_COLOURED || !lowlight.registered(language)) return show({ type: "text", value: text }, 0);
  return lowlight.highlight(language, text).children.map(show);
});
