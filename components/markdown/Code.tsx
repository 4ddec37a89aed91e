import { onDemand } from "../ui/on-demand";
import type { CodeProps } from "./Highlighted";

/** Code, which is plain until the highlighter has loaded. */
export const Code = onDemand<CodeProps>(
  () => import("./Highlighted"),
  ({ text, Text }) => (Text ? <Text text={text} /> : text),
);
