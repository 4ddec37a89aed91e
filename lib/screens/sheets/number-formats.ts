/** The formats that a workbook names only by number. Those of dates differ by country, and all become ISO. */
export function builtInFormat(id: number): string {
  if ((id >= 18 && id <= 21) || [32, 33, 45, 47].includes(id)) return "h:mm";
  if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) return id === 22 ? "d h" : "d";
  return { 1: "0", 2: "0.00", 3: "0", 4: "0.00", 9: "0%", 10: "0.00%", 39: "0.00", 40: "0.00", 46: "[h]" }[id] ?? "";
}

const DAY_SECONDS = 86_400;
const twoDigits = (count: number): string => String(Math.floor(count)).padStart(2, "0");

function dateWriter(codes: string, isFrom1904: boolean): (days: number) => string {
  return (days) => {
    // Excel counts a 29 February 1900, which never was.
    const daysTo1970 = isFrom1904 ? 24_107 : days < 60 ? 25_568 : 25_569;
    const moment = new Date(Math.round((days - daysTo1970) * DAY_SECONDS) * 1000);
    if (days < 0 || !(moment.getUTCFullYear() <= 9999)) return String(days);
    const [date = "", time = ""] = moment.toISOString().split(/[T.]/);
    if (!/[hs]/.test(codes)) return date;
    const clock = time.replace(/:00$/, "");
    return /[dy]/.test(codes) ? `${date}T${clock}` : clock;
  };
}

function duration(days: number): string {
  const seconds = Math.round(Math.abs(days) * DAY_SECONDS);
  return `${days < 0 ? "-" : ""}${Math.floor(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}:${twoDigits(seconds % 60)}`;
}

/** Excel keeps 15 digits, which hides the error in a sum such as 0.1 + 0.2. */
const general = (value: number): string => String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));

/** A postcode's or a phone number's format, such as 00000-0000, filled with digits from the right. */
function fillMask(mask: string, value: number): string {
  if (!Number.isSafeInteger(value) || value < 0) return general(value);
  const digits = [...String(value)];
  const pieces = mask.match(/"[^"]*"|\\.|./g) ?? [];
  const first = pieces.findIndex((piece) => piece === "0" || piece === "#");
  return pieces.reduceRight((after, piece, index) => {
    if (piece !== "0" && piece !== "#") return piece.replace(/^\\|"/g, "") + after;
    const taken = digits.splice(index === first ? 0 : -1).join("");
    return (taken || (piece === "0" ? "0" : "")) + after;
  }, "");
}

/**
 * Writes numbers as a cell with this format shows them, but for what depends on the reader's country:
 * dates are ISO, the decimal mark is a point, and amounts have no thousands separator or currency sign.
 */
export function numberWriter(format: string, isFrom1904: boolean): (value: number) => string {
  if (/\[(h+|m+|s+)\]/i.test(format)) return duration;
  // Of several sections, the first without a condition is for ordinary numbers.
  const section = format.split(";").find((one) => !/\[[<>=]/.test(one)) ?? "";
  const mask = section.replace(/\[[^\]]*\]|[_*]./g, "");
  const codes = mask.replace(/"[^"]*"|\\.|general/gi, "").toLowerCase();
  if (/[dmyhs]/.test(codes)) return dateWriter(codes, isFrom1904);
  if (!/[0#]/.test(codes) || /e[+-]|\?\//.test(codes)) return general;
  if (!/[.,%]/.test(codes) && /[0#].*[0#]/.test(codes)) return (value) => fillMask(mask, value);
  const [whole = "", fraction = ""] = codes.split(".");
  const count = (text: string, places: RegExp): number => Math.min(20, text.match(places)?.length ?? 0);
  return new Intl.NumberFormat("en", {
    style: codes.includes("%") ? "percent" : "decimal",
    useGrouping: false,
    signDisplay: "negative",
    minimumIntegerDigits: count(whole, /0/g) || 1,
    minimumFractionDigits: count(fraction, /0/g),
    maximumFractionDigits: count(fraction, /[0#]/g),
  }).format;
}
