import { unrecognizedArgument } from '../../format/format-error';
import type { AtomName } from '../../format/template-parser';
import { type Bytes, decodeText } from '../base/bytes';
import { ObjectType } from '../objects/object-type';
import { Mailmap } from '../repository/mailmap';
import { constant, type Field, type FieldFamily, objectText, ofObject } from './field';
import type { ObjectView } from './object-view';
import type { Scope } from './scope';

export type Person = 'author' | 'committer' | 'tagger' | 'creator';

/** The header that names a person in an object; undefined if that kind of object has no such person. */
export function headerOf(person: Person, type: ObjectType): Bytes | undefined {
  if (type === ObjectType.Tag) return person === 'tagger' || person === 'creator' ? 'tagger' : undefined;
  if (type !== ObjectType.Commit || person === 'tagger') return undefined;
  return person === 'creator' ? 'committer' : person;
}

/** `Name <address> seconds zone`, and the rest of the object after it. */
export function identityIn(object: ObjectView, person: Person): Bytes | undefined {
  const header = headerOf(person, object.type);
  return header && object.fromHeader(header);
}

export const mailmapIn = (scope: Scope): Mailmap => scope.memoize('mailmap', () => new Mailmap(scope.repository));

export const PERSON_FIELDS: FieldFamily = {
  ...personFields('author', "a commit's author"),
  ...personFields('committer', "a commit's committer"),
  ...personFields('tagger', "a tag's tagger"),
  creator: {
    help: 'The committer line of a commit, or the tagger line of a tag.',
    loads: 'content',
    compile: (atom) => wholeLine(atom, 'creator'),
  },
};

function personFields(person: Person, who: string): FieldFamily {
  return {
    [person]: {
      help: `The name, address and time of ${who}, as stored.`,
      loads: 'content',
      compile: (atom) => (atom.source.includes(':') ? constant(undefined) : wholeLine(atom, person)),
    },
    [`${person}name`]: {
      help: `The name of ${who}.`,
      modifiers: ['mailmap'],
      loads: 'content',
      compile(atom, scope) {
        const { source, argument } = atom;
        if (argument !== undefined && argument !== 'mailmap')
          throw unrecognizedArgument(source.split(':')[0], argument);
        return identityPart(atom, person, argument ? scope : undefined, nameIn);
      },
    },
    [`${person}email`]: {
      help: `The address of ${who}. Modifiers combine with commas.`,
      modifiers: ['trim', 'localpart', 'mailmap'],
      loads: 'content',
      compile(atom, scope) {
        const options = parseEmailOptions(atom);
        return identityPart(atom, person, options.includes('mailmap') ? scope : undefined, (identity) =>
          emailIn(identity, options),
        );
      },
    },
  };
}

function firstLine(text: Bytes): Bytes {
  const end = text.indexOf('\n');
  return end < 0 ? text : text.slice(0, end);
}

const wholeLine = (atom: AtomName, person: Person): Field => identityPart(atom, person, undefined, firstLine);

/** With a scope, the identity goes through its repository's mailmap first. */
function identityPart(
  atom: AtomName,
  person: Person,
  scope: Scope | undefined,
  pick: (identity: Bytes) => Bytes,
): Field {
  const stored = (object: ObjectView): Bytes | undefined => {
    const identity = identityIn(object, person);
    return identity && pick(identity);
  };
  if (!scope) return objectText(atom, stored);
  const mapped = (object: ObjectView): Bytes | undefined => {
    const identity = identityIn(object, person);
    return identity && pick(mailmapIn(scope).apply(identity));
  };
  // What the mailmap supplies is UTF-8, whatever the object's encoding.
  const value = ofObject(atom, (object) => {
    const text = mapped(object);
    return text && (text === stored(object) ? object.decode(text) : decodeText(text));
  });
  return { text: ofObject(atom, mapped), value: (row) => value(row) ?? null };
}

export function nameIn(identity: Bytes): Bytes {
  const line = firstLine(identity);
  return line.slice(0, Math.max(0, line.indexOf(' <')));
}

export function emailIn(identity: Bytes, options: Bytes[]): Bytes {
  const isLocalPart = options.includes('localpart');
  const bracket = Number(!isLocalPart && !options.includes('trim'));
  const open = identity.indexOf('<');
  const at = isLocalPart ? identity.indexOf('@', open) : -1;
  const close = at < 0 ? identity.indexOf('>', open) : at;
  return open < 0 || close < 0 ? '' : identity.slice(open + 1 - bracket, close + bracket);
}

function parseEmailOptions({ source, argument }: AtomName): Bytes[] {
  if (argument === undefined) return [];
  const known = /^(?:trim|localpart|mailmap)(?:,(?:trim|localpart|mailmap))*/.exec(argument)?.[0] ?? '';
  if (known !== argument)
    throw unrecognizedArgument(source.split(':')[0], known ? argument.slice(known.length).replace(/^,/, '') : argument);
  return argument.split(',');
}
