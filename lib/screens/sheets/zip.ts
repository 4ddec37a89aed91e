import { type Zippable, zipSync } from "fflate";

/** The build puts this in place of write-excel-file's own, which starts workers from generated code, as MV3 forbids. */
export default async function zip(files: Zippable): Promise<ArrayBufferLike> {
  return zipSync(files).buffer;
}
