// How a message names the commits that it reverts: by their ids, or by their labels. A label is the gist of a commit's
// title, or the number of its pull request or merge request, such as `#12` or `!12`.
import { type Bytes, lowerCase } from '../base/bytes';
import { Message } from './message';

const ID = /\b[\da-f]{7,}\b/gi;
/** People reword the line of `git revert` to name several commits, and editors wrap it. */
const NAMED = String.raw`this\s+reverts\s+(?:commits?:?[\s*-]+)?(${ID.source}(?:(?:[\s,*-]|and)+${ID.source})*)`;
/** For a merge, the parent to go back to. `--reference` puts a subject after each id. */
const KEPT = String.raw`(?: \(.*\))?, reversing\s+changes made to (${ID.source})`;
const GITS_LINE = new RegExp(`${NAMED}(?:${KEPT})?`, 'gi');
/** As GitHub and GitLab write it, or with a link. */
const BY_NUMBER = /\breverts (?:merge request |pull request )?[\w.:/-]*?([#!]|\/pull\/)(\d+)\b/gi;

/** What may precede the words of a title: a bullet in a squash's list, a tag such as `[1.x]`, and a type such as `fix(css):`. */
const LEAD = String.raw`^(?:\* )?(?:\[[^\]]*\] )?(?:(?!revert)\w+(?:\([^)]*\))?!?: )?`;
const REVERT_TITLE = new RegExp(String.raw`${LEAD}revert(?:s|ed)?(?:\([^)]*\))?!?:? (.+)`, 'i');
/** What a revert may leave out when it quotes a title. */
const TRIMMINGS = new RegExp(`${LEAD}|${/ \(#\d+\)|[`'"]/.source}`, 'gi');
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

const labelsIn = (title: Bytes): Bytes[] =>
  [lowerCase(title.replace(TRIMMINGS, '')), ...(OWN_NUMBER.exec(title)?.slice(1) ?? [])].filter(isFound);

/** What the text of a commit says that the commit reverts. */
export function revertsMentionedIn(text: Bytes): Mentions {
  if (!/revert/i.test(text)) return { ids: [], labels: [] };
  const { subject, body } = new Message(text);
  const titles = [subject.replace(OWN_NUMBER, ''), ...(body.match(/^\* .*/gm) ?? [])];
  const inTitles = titles.flatMap((title) => REVERT_TITLE.exec(title)?.slice(1) ?? []).map(mentionsIn);
  const ids = [...text.matchAll(GITS_LINE)].flatMap(([, named, kept]) => idsIn(named, kept));
  const numbers = Array.from(text.matchAll(BY_NUMBER), ([, sign, digits]) => (sign === '!' ? '!' : '#') + digits);
  return {
    ids: ids.length > 0 ? ids : inTitles.flatMap((each) => each.ids),
    labels: [...numbers, ...inTitles.flatMap((each) => each.labels)],
  };
}

/** For the words after "Revert". What a quoted title mentions was its own commit's business, and does not count. */
function mentionsIn(words: Bytes): Mentions {
  const quoted = /^"(.+)"/.exec(words)?.[1];
  const titles = quoted ? quoted.split(/"(?:,| and|, and) "/) : [words];
  const unquoted = quoted ? words.replace(quoted, '') : words;
  return { ids: idsIn(unquoted), labels: [...titles.flatMap(labelsIn), ...(unquoted.match(/#\d+/g) ?? [])] };
}

/** A forge's merge has the title of its request in the first line of the body. */
export function labelsOf(text: Bytes): Bytes[] {
  const { subject, body } = new Message(text);
  const titles = subject.startsWith('Merge ') ? [subject, body.split('\n', 1)[0]] : [subject];
  return [...titles.flatMap(labelsIn), ...(OWN_MERGE_REQUEST.exec(body)?.slice(1) ?? [])];
}
