import { parseJson } from "../../shared/util/json";

/** Each client has view IDs of its own, and so has each chat. */
export const viewKeyOf = (clientId: string, chatId: string | undefined, viewId: string): string =>
  JSON.stringify([clientId, chatId ?? "", viewId]);

/** Stands for all the views of one client or chat. No view has an empty ID. */
export const ownerKeyOf = (key: string): string => viewKeyOf(partOf(key, 0) ?? "", chatInKey(key), "");

function partOf(key: string, index: number): string | undefined {
  const parts = parseJson(key);
  return (Array.isArray(parts) && parts[index]) || undefined;
}

/** The chat that a view was drawn in. */
export const chatInKey = (key: string): string | undefined => partOf(key, 1);

export const sceneIdInKey = (key: string): string | undefined => partOf(key, 2);
