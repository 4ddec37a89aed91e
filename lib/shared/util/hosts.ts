const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/;
/** The private ranges, and the shared one that Tailscale uses. */
const PRIVATE_ADDRESS =
  /^((10\.\d+|192\.168|172\.(1[6-9]|2\d|3[01])|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))(\.\d+){2}|\[f[cd][\da-f]{2}:.*\])$/;
const PRIVATE_NAME = /^[\w-]+$|\.(local|lan|internal|home\.arpa)$/;

const hostOf = (url: string): string => URL.parse(url)?.hostname ?? "";

export const isOnThisComputer = (url: string): boolean => LOOPBACK.test(hostOf(url));

export const isOnOwnNetwork = (url: string): boolean =>
  [LOOPBACK, PRIVATE_ADDRESS, PRIVATE_NAME].some((pattern) => pattern.test(hostOf(url)));

/** Whether others on the network could read what is sent there. */
export const isExposed = (url: string): boolean => url.startsWith("http://") && !isOnThisComputer(url);
