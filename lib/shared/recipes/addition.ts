export interface Addition {
  where: "start" | "middle" | "end";
  text: string;
}

/** What was added to a text, and where. Undefined if some of the old text is gone. */
export function additionTo(before: string, after: string): Addition | undefined {
  const length = after.length - before.length;
  if (length < 0) return undefined;
  if (after.startsWith(before)) return { where: "end", text: after.slice(before.length) };
  if (after.endsWith(before)) return { where: "start", text: after.slice(0, length) };
  let start = 0;
  while (before[start] === after[start]) start++;
  return after.endsWith(before.slice(start))
    ? { where: "middle", text: after.slice(start, start + length) }
    : undefined;
}
