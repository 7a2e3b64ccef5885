// `--where='subject != a and subject != b'` looks like two conditions, but compares the subject with one long value.
import { type Bytes, lowerCase } from '../../base/bytes';
import { BEFORE_FIELD } from '../../fields/orders/keys';
import { FIELDS } from '../../fields/table';
import type { Host } from '../../system/host';
import { asOption, refusal } from './comparison';
import { type Condition, tryParseCondition } from './condition';

/** More than a person would write, and few enough that a long value takes no long time. */
const MOST_JOINS = 16;

/** Under `!=` and `!~` every ref would pass, and a script might delete them all, so that is refused. */
export function doubtJoinedConditions(condition: Condition, host: Host): void {
  const meant = condition.isOneText ? splitAtJoins(condition) : undefined;
  if (meant === undefined) return;
  const complaint = `takes all that follows '${condition.operator}' as one value; for separate conditions, write ${meant}`;
  if (condition.operator.startsWith('!')) throw refusal(condition, complaint);
  host.report('warning', `${asOption(condition)} ${complaint}`);
}

/** The options that were probably meant. Undefined if the value holds no second condition. */
function splitAtJoins(condition: Condition, depth = 0): Bytes | undefined {
  const { value } = condition;
  const joins = depth < MOST_JOINS ? [...value.matchAll(/(?:^| )(and|or) +/gi)].slice(0, MOST_JOINS) : [];
  for (const { 0: join, 1: word, index } of joins) {
    const next = tryParseCondition(value.slice(index + join.length));
    if (!next || !namesField(next.key)) continue;
    const first = asOption({ ...condition, value: value.slice(0, index) });
    return `${first} ${lowerCase(word) === 'or' ? '--or ' : ''}${splitAtJoins(next, depth + 1) ?? asOption(next)}`;
  }
  return undefined;
}

const namesField = (key: Bytes): boolean => FIELDS.has(key.replace(BEFORE_FIELD, '').split(':')[0]);
