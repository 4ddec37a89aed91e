import { createStore } from "../util/store";

/** The row that the Tools view shows in detail. Other views set it to send the person there. */
export const selection = createStore<{ key?: string }>({});
