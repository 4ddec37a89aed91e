import { createStore } from "../../../shared/util/store";
import type { Decoding } from "../../sheets/code-pages";
import { decodingsOf, withoutRepeats } from "../../sheets/code-pages";

interface EncodingQuestion {
  name: string;
  /** The likeliest first. */
  decodings: Decoding[];
  /** With nothing, the file is left out. */
  answer(chosen?: Decoding): void;
}

export const encodingQuestions = createStore<{ open: EncodingQuestion[] }>({ open: [] });

/** A file doesn't name its code page, and a wrong guess garbles it unseen. So the person picks, by how it reads. */
export async function askEncoding(bytes: Uint8Array, name: string): Promise<Decoding> {
  const decodings = withoutRepeats(await decodingsOf(bytes));
  const { promise, resolve } = Promise.withResolvers<Decoding | undefined>();
  const question = { name, decodings, answer: resolve };
  encodingQuestions.update({ open: [...encodingQuestions.get().open, question] });
  const chosen = await promise;
  encodingQuestions.update({ open: encodingQuestions.get().open.filter((one) => one !== question) });
  if (!chosen) throw new Error(`${name} was left out. If no encoding reads right, save it as UTF-8.`);
  return chosen;
}
