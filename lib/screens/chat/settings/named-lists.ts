/** Edits to a list of things that the person names, such as roles and prompts. */
export interface Named {
  id: string;
  name: string;
}

/** Names that differ only in case or width count as one. Unlike in a search, accents matter. */
export const nameKey = (name: string): string => name.trim().normalize("NFKC").toLowerCase();

export function nameError(list: Named[], { id, name }: Named): string | undefined {
  if (!name.trim()) return "Give it a name.";
  return list.some((one) => one.id !== id && nameKey(one.name) === nameKey(name)) ? "That name is taken." : undefined;
}

/** Replaces the item with its id. One that is new, or was deleted meanwhile in another window, is added. */
export const withItem = <Item extends { id: string }>(list: Item[], item: Item): Item[] =>
  list.some(({ id }) => id === item.id) ? list.map((one) => (one.id === item.id ? item : one)) : [...list, item];
