/** A `notice` is neither good nor bad news. */
export type MessageKind = "error" | "success" | "notice";

export interface MessageFacts {
  text: string;
  /** `alert` for what interrupts a screen reader, `status` for any other live region. */
  role?: "alert" | "status";
  /** The classes and IDs of the box and of the small boxes around and inside it. */
  names: string;
  tint?: "red" | "green";
}

const wordsOf = (names: string): string =>
  names
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[\W_]+/g, " ")
    .toLowerCase();

/** Django's `errorlist`, Bootstrap's `alert-danger`, MUI's `Mui-error`, Semantic UI's `negative`, Polaris's `critical`. */
const ERROR_NAME =
  /(?<!\b(no|ng|without) )\b(errors?|error(list|note|box|msg)|danger|invalid|failure|negative|critical)\b/;
/** WordPress calls a success `updated`. */
const SUCCESS_NAME = /\b(success|successbox|positive|updated)\b/;
const NOTICE_NAME = /\b(info|warning|warn|hint|tip)\b/;

const NO_FAULTS = /\b(0|no|zero|without( any)?) (errors?|problems?|failures?|failed)\b|\b(errors?|failed): ?0\b/gi;
const FAILURE =
  /\b(errors?|fail(ed|ure)?|invalid|unable|denied|rejected|refused|went wrong|(could|can|did|was) ?n[o'’]?t|cannot|not (saved|sent|added)|fehler|fehlgeschlagen|erreur|échec|errore|erro|mislukt)\b|エラー|失敗|失败|错误|ошибка/i;
const OBJECTION = /\b(not|already|must|too|required|nicht|bereits|pas|déjà|niet|não)\b|n['’]t\b|^no\b|ません/i;
export const SUCCESS =
  /\b(success\w*|succeeded|saved|added|created|updated|changed|sent|submitted|deleted|removed|published|inserted|uploaded|imported|exported|placed|booked|confirmed|recorded|registered|stored|approved|accepted|received|applied|archived|copied|moved|scheduled|signed (in|out)|logged (in|out)|completed?|finished|done|ok|thanks?|welcome|erfolg\w*|gespeichert|gesendet|enregistr\w*|succès|guardad[oa]|éxito|salva(to)?|opgeslagen|sucesso)\b|成功|保存しました|完了|已保存|сохран|успешно/i;
const PROGRESS =
  /^(\w+ing\b[^.]{0,30}(…|\.\.\.)|loading|saving|sending|please wait|\d[\d,.]* (results?|items?|rows?|matches)\b)/i;

/** For an `alert()`, which has nothing but its words. */
export const soundsLikeRefusal = (text: string): boolean =>
  [FAILURE, OBJECTION].some((words) => words.test(text.replace(NO_FAULTS, "")));

/** What a page means by a message. */
export function kindOfMessage({ text, role, names, tint }: MessageFacts): MessageKind {
  const named = wordsOf(names);
  const words = text.replace(NO_FAULTS, "");
  const isGoodNews = SUCCESS.test(words) && !soundsLikeRefusal(words);
  // WordPress gives "Settings saved." the classes `notice-success settings-error`.
  if (SUCCESS_NAME.test(named) && !(ERROR_NAME.test(named) && FAILURE.test(words))) return "success";
  if (ERROR_NAME.test(named)) {
    // Many apps show "Item deleted" in red.
    const isHarmless = (isGoodNews && words.split(" ").length <= 4) || (words !== text && !FAILURE.test(words));
    return isHarmless ? "notice" : "error";
  }
  if (FAILURE.test(words) && (role || !NOTICE_NAME.test(named))) return "error";
  if (NOTICE_NAME.test(named) || PROGRESS.test(words)) return "notice";
  if (tint) return tint === "red" ? "error" : "success";
  if (isGoodNews) return "success";
  // Sites have few ways to say that all went well, and endless ways to object.
  return role === "alert" ? "error" : "notice";
}
