/** The code pages that Excel saves a CSV in. `detected` is what the detector calls each, or its near twin. */
const CODE_PAGES = [
  { id: "windows-1252", label: "Western European (Windows-1252)", detected: /1252|8859-1$/ },
  { id: "shift_jis", label: "Japanese (Shift-JIS)", detected: /Shift_JIS/, language: /^ja/ },
  { id: "gbk", label: "Simplified Chinese (GBK)", detected: /GB18030/, language: /^zh(?!-(TW|HK))/ },
  { id: "euc-kr", label: "Korean (Windows-949)", detected: /EUC-KR/, language: /^ko/ },
  { id: "big5", label: "Traditional Chinese (Big5)", detected: /Big5/, language: /^zh-(TW|HK)/ },
  { id: "windows-1251", label: "Cyrillic (Windows-1251)", detected: /1251/, language: /^(ru|uk|bg|sr|be|mk)/ },
  {
    id: "windows-1250",
    label: "Central European (Windows-1250)",
    detected: /1250|8859-2/,
    language: /^(pl|cs|sk|hu|ro|hr|sl)/,
  },
  { id: "windows-1253", label: "Greek (Windows-1253)", detected: /1253|8859-7/, language: /^el/ },
  { id: "windows-1254", label: "Turkish (Windows-1254)", detected: /1254|8859-9/, language: /^tr/ },
  { id: "windows-1255", label: "Hebrew (Windows-1255)", detected: /1255|8859-8/, language: /^he/ },
  { id: "windows-1256", label: "Arabic (Windows-1256)", detected: /1256/, language: /^(ar|fa|ur)/ },
  { id: "windows-1257", label: "Baltic (Windows-1257)", detected: /1257/, language: /^(lt|lv|et)/ },
  { id: "windows-1258", label: "Vietnamese (Windows-1258)", detected: /1258/, language: /^vi/ },
  { id: "windows-874", label: "Thai (Windows-874)", detected: /874/, language: /^th/ },
  { id: "macintosh", label: "Western European (Mac)", detected: /macintosh/ },
];

export interface Decoding {
  id: string;
  label: string;
  text: string;
  /** A few of the places where encodings differ. */
  sample: string;
}

/** The file in each code page that its bytes are valid in, the likeliest first. */
export async function decodingsOf(bytes: Uint8Array): Promise<Decoding[]> {
  // The detector is slow, so it gets a stretch from where the encodings begin to differ.
  const start = Math.max(0, bytes.findIndex((byte) => byte > 127) - 1000);
  const guesses = (await import("chardet")).analyse(bytes.subarray(start, start + 100_000));
  // A short file gives the detector little to go on, and Excel saves in the code page of the person's language.
  const score = ({ detected, language }: (typeof CODE_PAGES)[number]): number =>
    (guesses.find(({ name }) => detected.test(name))?.confidence ?? 0) +
    (navigator.languages.some((one) => language?.test(one)) ? 50 : 0);
  return CODE_PAGES.toSorted((a, b) => score(b) - score(a)).flatMap(({ id, label }) => {
    const text = new TextDecoder(id).decode(bytes).replace(/\r\n?/g, "\n");
    const sample = [...text.matchAll(/.{0,20}\P{ASCII}.{0,40}/gu).take(3)].join("\n");
    return text.includes("\ufffd") ? [] : [{ id, label, text, sample }];
  });
}

/** Most code pages agree on é and ü. Those that read the same are one choice, under the commonest one's name. */
export function withoutRepeats(decodings: Decoding[]): Decoding[] {
  const rankOf = ({ id }: Decoding): number => CODE_PAGES.findIndex((page) => page.id === id);
  const groups = Map.groupBy(decodings, ({ text }) => text).values();
  return [...groups].flatMap((alike) => alike.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, 1));
}
