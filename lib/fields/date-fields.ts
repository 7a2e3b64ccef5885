import { compileDateFormat, type DateFormatter, LAST_CALENDAR_SECOND } from '../../format/dates/date-format';
import { FormatError } from '../../format/format-error';
import type { AtomName } from '../../format/template-parser';
import { type Bytes, splitOnce } from '../base/bytes';
import { type Field, type FieldDefinition, type FieldFamily, ofObject } from './field';
import type { ObjectView } from './object-view';
import { headerOf, identityIn, type Person } from './person-fields';
import type { Row } from './row';
import type { Scope } from './scope';

const DATE_MODIFIERS = [
  ...['default', 'relative', 'human', 'short', 'iso', 'iso-strict', 'rfc', 'raw', 'unix', 'format:<strftime>'],
  ...['local', '<format>-local', 'auto:<format>'],
];
const TIME_AFTER_ADDRESS = /> \s*(?:([+-]?\d+)\s*([+-]?\d+)?)?/;

export const DATE_FIELDS: FieldFamily = {
  authordate: dateField('When a commit was authored.', 'author'),
  committerdate: dateField('When a commit was committed.', 'committer'),
  taggerdate: dateField('When a tag was made.', 'tagger'),
  creatordate: dateField('The committer date of a commit, or the tagger date of a tag.', 'creator'),
  tipdate: {
    ...dateField('The committer date of the commit that the ref finally leads to. Not in Git.', 'committer'),
    compile: (atom, scope) => compileDate(atom, scope, 'committer', (row) => row.peeled ?? row.object),
  },
};

function dateField(help: string, person: Person): FieldDefinition {
  return {
    help,
    modifiers: DATE_MODIFIERS,
    type: 'string; strict ISO 8601 with no modifier',
    loads: 'content',
    role: 'date',
    compile: (atom, scope) =>
      compileDate(
        atom,
        scope,
        person,
        ofObject(atom, (object) => object),
      ),
  };
}

interface Stamp {
  /** A bigint only where a number would not be exact. */
  seconds: number | bigint;
  zone: number;
}

function stampOf(object: ObjectView, person: Person): Stamp | undefined {
  const match: (Bytes | undefined)[] | null = TIME_AFTER_ADDRESS.exec(identityIn(object, person) ?? '');
  if (!match) return undefined;
  const seconds = Number(match[1] ?? 0) + 0;
  const zone = Number(match[2] ?? 0);
  if (Math.abs(zone) >= 2 ** 63 || Math.abs(seconds) > 2 ** 64) return undefined;
  return { seconds: Number.isSafeInteger(seconds) ? seconds : BigInt(match[1] ?? 0), zone: zone | 0 };
}

/** Git reads the number as unsigned, so a negative one wraps round. It takes the largest for no date. */
function asGitReadsIt(stamp: Stamp): Stamp | undefined {
  if (stamp.seconds >= 0 && stamp.seconds < 2 ** 63) return stamp;
  const given = BigInt(stamp.seconds);
  const seconds = given < 0n ? given + 2n ** 64n : given;
  return seconds > 0n && seconds < 2n ** 64n - 1n ? { seconds, zone: stamp.zone } : undefined;
}

const withinCalendar = (stamp: Stamp): Stamp | undefined =>
  Math.abs(Number(stamp.seconds)) <= LAST_CALENDAR_SECOND ? stamp : undefined;

/** Always from the object: a commit-graph cuts a long date short, and finds another in a malformed line. */
export function secondsOf(object: ObjectView, person: Person): number | undefined {
  const stamp = stampOf(object, person);
  return stamp && Number(stamp.seconds);
}

function compileDate(
  atom: AtomName,
  scope: Scope,
  person: Person,
  objectOf: (row: Row) => ObjectView | undefined,
): Field {
  const { clock, host } = scope.repository;
  const { isGitText } = scope.options;
  const interpret = isGitText ? asGitReadsIt : withinCalendar;
  const formatted = (format: Bytes): Field['text'] => {
    let formatter: DateFormatter;
    try {
      formatter = compileDateFormat(format, { clock, isTerminal: host.isTerminal, isGitText });
    } catch (error) {
      if (!(error instanceof FormatError) || !isGitText) throw error;
      // Git objects to a bad format only when it meets an object that could have this date.
      scope.checks.push((row) => {
        const object = objectOf(row);
        if (object && headerOf(person, object.type)) throw error;
      });
      return () => undefined;
    }
    return (row) => {
      const object = objectOf(row);
      const stamp = object && stampOf(object, person);
      const time = stamp && interpret(stamp);
      return time && formatter(time.seconds, time.zone);
    };
  };

  const [, format] = splitOnce(atom.source, ':');
  if (format !== undefined) return { text: formatted(format) };
  const iso = formatted('iso-strict');
  return {
    text: formatted('default'),
    value: (row) => iso(row) ?? null,
    number(row) {
      const object = objectOf(row);
      return (object && secondsOf(object, person)) ?? 0;
    },
  };
}
