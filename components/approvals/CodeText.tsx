import { type ReactNode, useMemo } from "react";
import { ArgumentsText } from "./ArgumentsText";

/** Code as it was written. Tabs and Windows line ends hide nothing, so they aren't spelled out. */
export function CodeText({ code }: { code: string }): ReactNode {
  const text = useMemo(() => code.replaceAll("\r\n", "\n").replaceAll("\t", "  "), [code]);
  return <ArgumentsText label="Code" text={text} original={code} />;
}
