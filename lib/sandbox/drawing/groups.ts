import type { GroupMark, Spec } from "vega";

export type Group = Spec | GroupMark;

/** A Vega specification and the groups in it. Each may have its own data, scales, axes, legends and title. */
export const groupsIn = (group: Group): Group[] => [
  group,
  ...(group.marks ?? []).flatMap((mark) => (mark.type === "group" ? groupsIn(mark) : [])),
];
