import { pause } from "../../../shared/util/time";

const LONGEST_GAP_MS = 600_000;

/** The gaps before requests that nobody asked for. Each is twice the last, so an idle server is soon left in peace. */
export class Pace {
  #gaps = 0;

  constructor(private readonly firstMs: number) {}

  next(): number {
    return Math.min(this.firstMs * 2 ** this.#gaps++, LONGEST_GAP_MS);
  }

  reset(): void {
    this.#gaps = 0;
  }
}

const FIRST_REOPEN_MS = 250;
const STEADY_STREAM_MS = 120_000;

/** Gives a function to await before each opening of a stream. A serverless host ends every stream within moments. */
export function pacedOpening(): () => Promise<void> {
  const pace = new Pace(FIRST_REOPEN_MS);
  let openedAt = 0;
  return async () => {
    if (Date.now() - openedAt > STEADY_STREAM_MS) pace.reset();
    else await pause(pace.next());
    openedAt = Date.now();
  };
}
