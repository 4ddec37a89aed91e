import { createStore } from "../../shared/util/store";
import type { Draft } from "./draft";

/** While there is a draft, the Recipes screen shows its editor. */
export const editing = createStore<{ draft?: Draft }>({});
