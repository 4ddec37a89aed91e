import { hashHex } from "../../shared/util/hash";
import { isObject } from "../../shared/util/json";
import type { Scrub } from "./scrub";
import { scrubMember } from "./scrub";

export const COPY_MARK = "from backup";

/** Compares stored data with a backup's, ignoring the order of members and the API keys that an export removes. */
export class ContentComparer {
  constructor(private readonly scrub: Scrub) {}

  /** Whether each of `theirs` is among `mine`. */
  covers(mine: unknown[], theirs: unknown[]): boolean {
    const known = new Set(mine.map((piece) => this.#fingerprint(piece)));
    return theirs.every((piece) => known.has(this.#fingerprint(piece)));
  }

  /** The same content always gives the same ID, so a second import finds the copy that the first one made. */
  copyId(id: string, content: unknown): string {
    const fingerprint = this.#fingerprint(content);
    return `${id}-${hashHex(fingerprint)}${hashHex(fingerprint, 1)}`;
  }

  #fingerprint(value: unknown): string {
    return JSON.stringify(value, (_name, member: unknown) => {
      const inner = scrubMember(member, this.scrub);
      return isObject(inner) ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1))) : inner;
    });
  }
}
