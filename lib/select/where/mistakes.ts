// Conditions whose value the field can never have. `refname != main` holds for refs/heads/main, so a script would
// delete the branch that it meant to spare. Such a condition is refused, with what to write instead.
//
// Two common slips select nothing, which harms nobody: `refname = main` and `authorname = "Nia"`. They draw a hint,
// unless --not turns them round.
import { type AtomName, parseAtomName } from '../../../format/template-parser';
import { type Bytes, lowerCase, trim } from '../../base/bytes';
import type { ParsedKey } from '../../fields/orders/keys';
import { FIELDS } from '../../fields/table';
import { isRootRef } from '../../refs/ref-name';
import type { Condition } from './condition';
import { asksForOrder, asOption, refusal, wrongValue } from './comparison';

const NAME_FIELDS = ['refname', 'symref', 'upstream', 'push'];

export const holdsFullName = ({ name, argument }: AtomName): boolean =>
  NAME_FIELDS.includes(name) && argument === undefined;

const holdsShortName = ({ name, argument = '' }: AtomName): boolean =>
  NAME_FIELDS.includes(name) && /^(short|l?strip=[1-9]\d*)$/.test(argument);

export const holdsName = (atom: AtomName): boolean => holdsFullName(atom) || holdsShortName(atom);

export function refuseMistakes(
  condition: Condition,
  { atom, isVersionOrder }: ParsedKey,
  { ignoreCase, isInverted }: { ignoreCase: boolean; isInverted: boolean },
): void {
  const { operator, value } = condition;
  const isPattern = operator.endsWith('~');
  if (!isPattern) refuseImpossibleValue(condition, atom, ignoreCase ? lowerCase(value) : value);
  // Quotes may well be a part of a pattern.
  const quotes = isPattern || (operator === '=' && !isInverted) ? undefined : strayQuotes(condition);
  const isHarmless = !isInverted && (operator === '~' || (operator === '=' && atom.name === 'refname'));
  const complaint = quotes ?? (isVersionOrder || isHarmless ? undefined : wrongKindOfName(condition, atom));
  if (complaint) throw refusal(condition, complaint);
}

/** Why the condition may have selected nothing. */
export function explainNothing(condition: Condition): Bytes | undefined {
  if (condition.operator !== '=' && condition.operator !== '~') return undefined;
  const complaint = strayQuotes(condition) ?? wrongKindOfName(condition, parseAtomName(condition.key));
  return complaint && `${asOption(condition)} ${complaint}`;
}

function strayQuotes(condition: Condition): Bytes | undefined {
  const { value, isQuoted } = condition;
  if (!isQuoted) return undefined;
  return `takes the quotes as part of the value; write ${asOption({ ...condition, value: trim(value).slice(1, -1) })}`;
}

function wrongKindOfName(condition: Condition, atom: AtomName): Bytes | undefined {
  if (!holdsName(atom)) return undefined;
  const isPattern = condition.operator.endsWith('~');
  // Of a pattern, only a literal start such as `^release/` says anything certain.
  const name = isPattern ? /^\^([\w/-]+)(?![*?{])[^|]*$/.exec(condition.value)?.[1] : trim(condition.value);
  // `git branch` names a detached HEAD by a description in parentheses.
  if (name === undefined || name.startsWith('(') || isRootRef(name)) return undefined;
  if (!isPattern && !asksForOrder(condition) && /[ *?[]/.test(name))
    return 'compares with one whole name, which cannot hold a space or a wildcard; for a regular expression use ~ or !~';
  const mayBeFull = /^refs\//i.test(name) || ((isPattern || asksForOrder(condition)) && 'refs/'.startsWith(name));
  if (holdsFullName(atom) && !mayBeFull)
    return `compares with full names, which start with refs/; write ${asOption({ ...condition, key: `${condition.key}:short` })}`;
  if (holdsShortName(atom) && /^refs\/(heads|tags|remotes)\//.test(name))
    return `compares a short name with a full one; write ${asOption({ ...condition, key: atom.name })}`;
  return undefined;
}

/** For the fields whose text always has one form. */
function refuseImpossibleValue(condition: Condition, { name, argument }: AtomName, value: Bytes): void {
  const expect = (isRight: boolean, expected: Bytes): void => {
    if (!isRight) throw wrongValue(condition, expected);
  };
  const expectOneOf = (words: readonly Bytes[]): void => {
    expect(asksForOrder(condition) || words.includes(value), `one of ${words.join(', ')}`);
  };
  const words = FIELDS.get(name)?.words;
  const tracking = name === 'upstream' || name === 'push' ? argument?.match(/\btrack(short)?\b/g)?.at(-1) : undefined;
  if ((tracking !== undefined || name === 'ahead-behind') && asksForOrder(condition))
    throw refusal(condition, 'cannot order two counts at once; ahead:<commit> and behind:<commit> are numbers');

  if (name === 'ahead-behind') expect(/^\d+ \d+$/.test(value), 'two counts (ahead: and behind: are numbers)');
  else if (tracking === 'trackshort') expectOneOf(['<', '>', '<>', '=']);
  else if (tracking === 'track')
    expect(
      /^\[?(gone|(ahead \d+, )?behind \d+|ahead \d+)\]?$/.test(value),
      "'gone' or counts such as 'ahead 1, behind 2'",
    );
  else if (words) expectOneOf(words);
  else if (/^(author|committer|tagger|creator)$/.test(name) && !asksForOrder(condition))
    expect(
      /> [^ ]/.test(value),
      `a name, address and time (${name.replace('creator', 'committer')}name is the name alone)`,
    );
}
