/** The wait that a `Retry-After` header asks for, in seconds or as a date. NaN if it is neither. */
export const retryAfterMs = (header: string): number =>
  /^[\d.]+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();

export const waitInWords = (ms: number): string =>
  ms < 120_000 ? `${Math.ceil(ms / 1000)} s` : `${Math.ceil(ms / 60_000)} minutes`;
