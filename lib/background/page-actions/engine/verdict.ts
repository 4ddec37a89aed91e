import type { ActionRecord, PageMessage } from "../../../shared/protocol/acting";

/** A request that can tell how an action went: a page's, or a write to the page's own site. */
export interface Sent {
  url: string;
  isWrite: boolean;
  isPage: boolean;
  status?: number;
  /** It ended with no answer. */
  isLost?: boolean;
  /** The site answered by sending the browser on, and `status` is that of where it went. */
  wasRedirected?: boolean;
}

export interface Evidence<Request extends Sent> {
  sent: Request[];
  /** Absent if the page has gone. */
  record?: ActionRecord;
  before: PageMessage[];
  after: PageMessage[];
  /** The page's address before and after. */
  from: string;
  to: string;
  /** What this tab's last refusal said. */
  refusedBefore: string[];
}

export interface Verdict<Request> {
  status: "done" | "refused" | "unknown";
  /** The page's own words, if it has any. */
  words: string[];
  /** The request that failed, if one did. */
  failed?: Request;
  /** Another of its writes was taken, whatever came of the one that failed. */
  hasSaved?: boolean;
}

/** Live validation asks the server too. */
const CHECKS = /valid|check|verif|suggest|search|complete|lookup/i;
/** These are as often analytics as data, so they count only where nothing else was saved. */
const LOGS = /\/(track|logs?|stats|events?)\/?(\?|$)/i;
/** Says only that there are errors, as Django's note above a form does. */
const SUMMARY = /\b(errors? below|following (errors?|fields?))\b/i;

const hasFailed = ({ status = 0, isLost }: Sent): boolean => !!isLost || status >= 400;
const isSave = (one: Sent): boolean => one.isWrite && !hasFailed(one) && !LOGS.test(one.url);

/** The messages that weren't there before. */
export const appeared = (before: PageMessage[], after: PageMessage[]): PageMessage[] =>
  after.filter(({ text }) => !before.some((old) => old.text === text));

function wordsOf(errors: PageMessage[]): string[] {
  const closest = [errors.filter(({ isFieldMark, text }) => !isFieldMark && !SUMMARY.test(text)), errors];
  return [...new Set((closest.find((some) => some.length) ?? []).map(({ text }) => text))];
}

/** Another page's errors aren't about this action, unless that page is the answer to its form. */
function isSamePlace({ sent, from, to, record }: Evidence<Sent>): boolean {
  if (sent.some(({ isPage, isWrite, wasRedirected }) => isPage && isWrite && !wasRedirected)) return true;
  const part = sent.some(({ isWrite }) => isWrite) || record?.submission?.hasSubmitted ? /[?#]/ : "#";
  return from.split(part)[0] === to.split(part)[0];
}

function newErrors({ before, after, record, refusedBefore }: Evidence<Sent>): PageMessage[] {
  const isNew = ({ text, id, isInForm }: PageMessage): boolean => {
    const same = before.filter((old) => old.text === text);
    // A second refusal has the first one's words. A banner that the whole site shows is drawn again too.
    return !same.length || (same.every((old) => old.id !== id) && (isInForm || refusedBefore.includes(text)));
  };
  // Angular and others mark the empty fields of a form that was saved and cleared.
  const isOfEmptyField = ({ text, isFieldMark }: PageMessage): boolean =>
    !!record?.submission?.wasCleared && (!!isFieldMark || /required|empty|blank/i.test(text));
  return after.filter((message) => message.kind === "error" && isNew(message) && !isOfEmptyField(message));
}

/** Whether the site refused an action. docs/page-actions.md has the rules. */
export function judge<Request extends Sent>(evidence: Evidence<Request>): Verdict<Request> {
  const { before, after, record } = evidence;
  const { hasSubmitted, isTyping, invalid = [] } = record?.submission ?? {};
  const relevant = evidence.sent.filter(({ url }) => !isTyping || !CHECKS.test(URL.parse(url)?.pathname ?? ""));
  // A request that the page repeats, as with a new token, counts by its last answer.
  const sent = [...new Map(relevant.map((one) => [`${one.isWrite} ${one.url}`, one])).values()];
  const errors = newErrors(evidence);
  const isPraised = after.some(({ kind, id }) => kind === "success" && !before.some((old) => old.id === id));
  const isPraisedAnew = appeared(before, after).some(({ kind }) => kind === "success");
  const hasSaved = sent.some(isSave);

  const failures = sent
    .filter(hasFailed)
    .filter(({ url, isPage }) => isPage || !hasSaved || !(isPraised || LOGS.test(url)));
  const isInDoubt = ({ isLost, status = 0, isWrite, wasRedirected }: Sent): boolean =>
    !!isLost || status >= 500 || (isWrite && !!wasRedirected);
  const failed = failures.find(isInDoubt) ?? failures[0];
  if (failed) {
    // The page that follows a save may be missing, and the save stands.
    const status = isInDoubt(failed) || (failed.isPage && hasSaved) ? "unknown" : "refused";
    return { status, words: wordsOf(errors), failed, hasSaved: relevant.some(isSave) };
  }

  if (invalid.length && !isPraisedAnew && !record?.submission?.wasCleared)
    return { status: "refused", words: errors.length ? wordsOf(errors) : invalid };
  if ((!sent.length && !hasSubmitted) || isTyping || isPraisedAnew || !isSamePlace(evidence))
    return { status: "done", words: [] };
  if (errors.length) return { status: "refused", words: wordsOf(errors) };
  // A library that has marked a field during the typing just ignores the submit.
  const standing =
    sent.length || record?.hasNewContent ? [] : after.filter(({ kind, isInForm }) => kind === "error" && isInForm);
  return standing.length ? { status: "refused", words: wordsOf(standing) } : { status: "done", words: [] };
}
