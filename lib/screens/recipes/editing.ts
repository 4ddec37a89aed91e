import { createStore } from "../../shared/util/store";
import type { Draft } from "./draft";

/** While there is a draft, the Recipes screen shows its editor. `kept-draft.ts` makes it outlast the panel. */
export const editing = createStore<{ draft?: Draft }>({});

/** Changes the draft as it is by now, since pointing at an element takes a while. */
export function changeDraft(edit: (draft: Draft) => Draft): void {
  const { draft } = editing.get();
  if (draft) editing.update({ draft: edit(draft) });
}
