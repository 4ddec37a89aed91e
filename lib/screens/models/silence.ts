import { ModelFailure } from "./failure";

export const QUIET_MS = 30_000;
/** Long, since a local model can read a large request for minutes before its first word. */
export const GIVE_UP_MS = 600_000;

export interface SilenceWatch {
  /** Fires when the server has been silent for too long. */
  signal: AbortSignal;
  heard(): void;
  stop(): void;
}

/** Tells when a request goes quiet, and when it is heard from again. */
export function watchSilence(onChange: (isSilent: boolean) => void): SilenceWatch {
  const givenUp = new AbortController();
  let isSilent = false;
  let timer = setTimeout(goQuiet, QUIET_MS);

  function goQuiet(): void {
    isSilent = true;
    onChange(true);
    timer = setTimeout(() => givenUp.abort(), GIVE_UP_MS - QUIET_MS);
  }
  function heard(): void {
    clearTimeout(timer);
    timer = setTimeout(goQuiet, QUIET_MS);
    if (isSilent) onChange(false);
    isSilent = false;
  }
  return { signal: givenUp.signal, heard, stop: () => clearTimeout(timer) };
}

export const silentServer = (): ModelFailure =>
  new ModelFailure(
    "dropped",
    `The model sent nothing for ${GIVE_UP_MS / 60_000} minutes.`,
    "Try again, or choose another model.",
  );
