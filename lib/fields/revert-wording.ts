// How a message names the commits that it reverts: by their ids, or by their labels. A label is a commit's subject, or
// the number of its pull request or merge request, such as `#12` or `!12`.
import type { Bytes } from '../base/bytes';
import { Message } from './message';

const ID = /\b[\da-f]{7,}\b/gi;
/** People reword the line of `git revert` to name several commits, and editors wrap it. */
const NAMED = String.raw`this\s+reverts\s+(?:commits?:?\s+)?(${ID.source}(?:(?:[\s,]|and)+${ID.source})*)`;
/** For a merge, the parent to go back to. `--reference` puts a subject after each id. */
const KEPT = String.raw`(?: \(.*\))?, reversing\s+changes made to (${ID.source})`;
const GITS_LINE = new RegExp(`${NAMED}(?:${KEPT})?`, 'gi');
/** What GitHub and GitLab write for a revert. */
const FORGES_LINE = /^(?:this )?reverts (?:merge request |pull request )?[\w./-]*([#!]\d+)\b/gim;

/** The start of a conventional commit, such as `fix(css): `. */
const TYPE = String.raw`(?!revert)\w+(?:\([^)]*\))?!?: `;
const REVERT_SUBJECT = new RegExp(String.raw`^(?:${TYPE})?revert(?:s|ed)?(?:\([^)]*\))?!?:? (.+)`, 'i');
/** What a revert may leave out when it quotes a subject. */
const TRIMMINGS = new RegExp(String.raw`^${TYPE}| \(#\d+\)`, 'gi');
const OWN_NUMBER = /^Merge pull request (#\d+)| \((#\d+)\)$/;
const OWN_MERGE_REQUEST = /^See merge request [\w./-]*(!\d+)$/m;

export interface Mentions {
  /** Each may be the start of an id. */
  ids: { named: Bytes; kept: Bytes }[];
  labels: Bytes[];
}

const isFound = (text: Bytes | undefined): text is Bytes => Boolean(text);
const idsIn = (text: Bytes, kept: Bytes = ''): Mentions['ids'] =>
  text.match(ID)?.map((named) => ({ named, kept })) ?? [];

/** What the text of a commit says that the commit reverts. */
export function revertsMentionedIn(text: Bytes): Mentions {
  if (!/revert/i.test(text)) return { ids: [], labels: [] };
  const object = REVERT_SUBJECT.exec(new Message(text).subject.replace(OWN_NUMBER, ''))?.[1] ?? '';
  const quoted = /^"(.+)"/.exec(object)?.[1];
  const ids = [...text.matchAll(GITS_LINE)].flatMap(([, named, kept]) => idsIn(named, kept));
  // What a quoted subject mentions was its own commit's business, as when that commit was a revert too.
  const [subject, ownWords] = quoted ? [quoted, object.replace(quoted, '')] : [object, object];
  const numbers = [...(ownWords.match(/#\d+/g) ?? []), ...Array.from(text.matchAll(FORGES_LINE), ([, it]) => it)];
  const labels = [subject.replace(TRIMMINGS, ''), numberIn(subject), ...numbers].filter(isFound);
  return { ids: ids.length > 0 ? ids : idsIn(ownWords), labels };
}

export function labelsOf(text: Bytes): Bytes[] {
  const { subject } = new Message(text);
  return [subject.replace(TRIMMINGS, ''), numberIn(subject), OWN_MERGE_REQUEST.exec(text)?.[1]].filter(isFound);
}

const numberIn = (subject: Bytes): Bytes | undefined => OWN_NUMBER.exec(subject)?.slice(1).find(isFound);
