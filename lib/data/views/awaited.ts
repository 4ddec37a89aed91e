import { ownerKeyOf } from "./key";

/** The lock that the worker holds while a client waits on a view. */
export const waitLockName = (key: string): string => `view-wait:${key}`;

/** Whether a client waits now on this view, or on all of its own. A lock can't outlive the worker that holds it. */
export const isAwaited = async (key: string): Promise<boolean> =>
  (await navigator.locks.query()).held?.some(
    ({ name }) => name === waitLockName(key) || name === waitLockName(ownerKeyOf(key)),
  ) ?? false;
