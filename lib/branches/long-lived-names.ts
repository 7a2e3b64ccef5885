// The names that projects give to branches which outlive their merges. docs/branches.md lists them too.
import type { Bytes } from '../base/bytes';
import { compileGlob, type Matcher } from '../base/wildmatch';
import { DEVELOPMENT_NAMES, USUAL_DEFAULT_NAMES } from '../repository/default-branch';
import { asString, type Config } from '../setup/config';

const OTHER_GLOBS =
  'next maint stable staging production prod gh-pages ' +
  'release release/* releases/* release-[0-9]* stable/* stable-[0-9]* *-stable support/* maint-[0-9]* ' +
  '[0-9]*.x v[0-9]*.x [0-9].[0-9]* v[0-9].[0-9]*';

/** A bare number such as `1234` is a ticket, so a version needs a `v` or a dot. */
const VERSION = String.raw`v\d+(\.(\d+|x))*|\d+(\.(\d+|x))+`;
/** Beside a word for maintenance, any numbers are a version, as in `REL_16_STABLE`. */
const NUMBERS = String.raw`v?\d+([._-](\d+|x))*`;
const MAINTENANCE = '(rel|releases?|maint|maintenance|stable|support|lts|series|version)';
const VERSION_BRANCH = new RegExp(
  `^((branch[-_/])?(${VERSION})|${MAINTENANCE}[-_/.]?${NUMBERS}|(${MAINTENANCE}[-_/.]?)?${NUMBERS}[-_/.]${MAINTENANCE})$`,
  'i',
);

/** Tests a name without `refs/heads/` or its remote. Names must have been through `fold`, as the globs will be. */
export function longLivedNames(config: Config, fold: (name: Bytes) => Bytes): Matcher {
  const configured = config.all('refsift.protectedbranch').map(asString);
  const isUsual = configured.length === 0;
  // As with Git's own lists, an empty value discards the values before it.
  const globs = isUsual
    ? [...USUAL_DEFAULT_NAMES, ...DEVELOPMENT_NAMES, ...OTHER_GLOBS.split(' ')]
    : configured.slice(configured.lastIndexOf('') + 1);
  const matchers = globs.map((glob) => compileGlob(fold(glob), { pathname: false }));
  return (name) => matchers.some((matches) => matches(name)) || (isUsual && VERSION_BRANCH.test(name));
}
