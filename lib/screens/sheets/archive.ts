import { unzipSync } from "fflate";
import { Parser } from "saxen";
import { formatBytes } from "../../shared/util/format";

const MAX_UNPACKED_BYTES = 200 * 1024 * 1024;

export class TooLargeError extends Error {}

export interface Visitor {
  /** Names of elements and attributes come without their prefix, which each program chooses as it likes. */
  open?(element: string, attribute: (name: string) => string | undefined): void;
  text?(text: string): void;
  close?(element: string): void;
}

/** Walks one XML part of the archive, if it is there. */
export type WalkPart = (path: string, visitor: Visitor) => void;

const unprefixed = (name: string): string => name.slice(name.indexOf(":") + 1);

function walkXml(xml: string, { open, text, close }: Visitor): void {
  const parser = new Parser();
  parser.on("openTag", (element, attributes, decode) =>
    open?.(unprefixed(element), (name) => {
      const all = attributes();
      const value = all[name] ?? Object.entries(all).find(([key]) => unprefixed(key) === name)?.[1];
      return value && decode(value);
    }),
  );
  parser.on("text", (value, decode) => text?.(decode(value)));
  parser.on("cdata", (value) => text?.(value));
  parser.on("closeTag", (element) => close?.(unprefixed(element)));
  parser.parse(xml);
}

/** Unpacks only the parts that are asked for. fflate keeps each within its stated size, which is checked first. */
export function openArchive(bytes: Uint8Array): WalkPart {
  let unpacked = 0;
  return (path, visitor) => {
    const parts = unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        if (name.toLowerCase() !== path.toLowerCase()) return false;
        if (size > originalSize * 1.1 + 1024) throw new Error("A part is larger than it says.");
        unpacked += originalSize;
        if (unpacked > MAX_UNPACKED_BYTES)
          throw new TooLargeError(`unpacks to more than ${formatBytes(MAX_UNPACKED_BYTES)}`);
        return true;
      },
    });
    for (const part of Object.values(parts)) walkXml(new TextDecoder().decode(part), visitor);
  };
}
