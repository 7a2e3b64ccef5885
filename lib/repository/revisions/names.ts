// Resolves the name that a revision starts with: the `main` of `main~2`, an id, `@{upstream}` or `main@{yesterday}`.
import { type Bytes, lowerCase } from '../../base/bytes';
import { fatal } from '../../base/failures';
import { type ObjectId, parseId } from '../../base/object-id';
import { isValidName } from '../../refs/ref-name';
import { requireDefaultBranch } from '../default-branch';
import { expandName } from '../name-rules';
import type { Repository } from '../repository';
import type { TypeHint } from '../settings';
import { checkouts, type Reflog, valueInReflog } from './reflog';
import { resolveShortId } from './short-id';

export function resolveName(repository: Repository, text: Bytes, hint: TypeHint): ObjectId | undefined {
  const fullId = parseId(text, repository.layout.hash);
  if (fullId) {
    if (repository.settings.warnsOfAmbiguity && expandName(repository, text).length > 0)
      warnOfAmbiguity(repository, text);
    return fullId;
  }
  return resolveRef(repository, text) ?? resolveDescription(repository, text) ?? resolveShortId(repository, text, hint);
}

function warnOfAmbiguity({ host }: Repository, name: Bytes): void {
  host.report('warning', `refname '${name}' is ambiguous.`);
}

function resolveRef(repository: Repository, text: Bytes): ObjectId | undefined {
  const selectorAt = text.endsWith('}') && text.length >= 4 ? text.lastIndexOf('@{', text.length - 4) : -1;
  const selector = selectorAt < 0 ? '' : text.slice(selectorAt + 2, -1);
  const asksForLog = selector !== '' && !/^(-|(u|upstream|push|default)$)/i.test(selector);
  const given = asksForLog ? text.slice(0, selectorAt) : text;
  const name = substituteBranch(repository, given);
  if (name === undefined) return undefined;
  const detachedCheckout = name === given ? undefined : parseId(name, repository.layout.hash);
  if (detachedCheckout) return asksForLog ? undefined : detachedCheckout;

  const warnIfAmbiguous = (meanings: number): void => {
    if (meanings === 0 || !repository.settings.warnsOfAmbiguity) return;
    if (meanings > 1 || resolveShortId(repository, given, repository.settings.typeHint, { quiet: true }))
      warnOfAmbiguity(repository, given);
  };
  if (!asksForLog) {
    const refs = expandName(repository, name);
    warnIfAmbiguous(refs.length);
    return refs.at(0)?.id;
  }
  const logs = findReflogs(repository, name, given);
  warnIfAmbiguous(name ? logs.length : 0);
  return logs.length > 0 ? valueInReflog(repository, logs[0], selector) : undefined;
}

/**
 * The reflogs that `name@{...}` may mean, best first. `@{1}` with no name reads the current branch's log, and not
 * HEAD's.
 */
function findReflogs(repository: Repository, name: Bytes, label: Bytes): Reflog[] {
  const { refs } = repository;
  return expandName(repository, name || 'HEAD').flatMap(({ name: spelled, target, id: current }) => {
    if (!name)
      return { ref: target, label: refs.currentBranch() ?? 'HEAD', current, entries: refs.reflog(target) ?? [] };
    const own = refs.reflog(spelled);
    const entries = own ?? refs.reflog(target);
    return entries ? { ref: own ? spelled : target, label, current, entries } : [];
  });
}

/** The full name of the ref that a revision names, after symbolic refs. Undefined for an id, `main~1` and the like. */
export function refNamedBy(repository: Repository, revision: Bytes): Bytes | undefined {
  const name = parseId(revision, repository.layout.hash) ? undefined : substituteBranch(repository, revision);
  return name === undefined ? undefined : expandName(repository, name).at(0)?.target;
}

/** Replaces `@`, `@{-n}`, `@{upstream}`, `@{push}` and `@{default}` with the names that they stand for. */
export function substituteBranch(repository: Repository, text: Bytes): Bytes | undefined {
  if (/^@\{default\}$/i.test(text)) return requireDefaultBranch(repository);
  const prior = /^@\{-(\d+)\}/.exec(text);
  const branch = prior ? checkouts(repository)[Number(prior[1]) - 1] : undefined;
  if (prior && !branch) return undefined;
  const name = prior && branch ? branch.from + text.slice(prior[0].length) : text.replace(/^@(?=$|@\{)/, 'HEAD');
  const marked = /^([^:]*?)@\{(u|upstream|push)\}$/i.exec(name);
  return marked ? counterpartOf(repository, marked[1], lowerCase(marked[2]) === 'push' ? 'push' : 'upstream') : name;
}

function counterpartOf({ refs, remotes }: Repository, name: Bytes, direction: 'upstream' | 'push'): Bytes {
  const branch = name === '' || name === 'HEAD' ? refs.currentBranch() : name;
  if (branch === undefined) throw fatal('BAD_REVISION', 'HEAD does not point to a branch');
  const counterpart = remotes[direction].counterpart(branch);
  if (counterpart.ref !== undefined) return counterpart.ref;
  const isUnknown = counterpart.reason.startsWith('no upstream') && !refs.exists(`refs/heads/${branch}`);
  throw fatal('BAD_REVISION', isUnknown ? `no such branch: '${branch}'` : counterpart.reason);
}

/** Resolves a name from `git describe`, such as `v1.0-3-gabc1234`. Only the abbreviated id at the end matters. */
function resolveDescription(repository: Repository, text: Bytes): ObjectId | undefined {
  const [digits = '', count = '', ...tag] = text.split('-').reverse();
  const isDescription = digits.startsWith('g') && /^[\da-fA-F]+$/.test(count) && isValidName(tag.reverse().join('-'));
  return isDescription ? resolveShortId(repository, digits.slice(1), 'commit', { quiet: true }) : undefined;
}
