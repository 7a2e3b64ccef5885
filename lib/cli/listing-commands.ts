// The commands `list`, `branch` and `tag`. Each turns its arguments into a `Request`, and `run` prints the listing.
import type { Bytes } from '../base/bytes';
import { Failure, fatal, messageOf, usageError } from '../base/failures';
import { FIELDS } from '../fields/table';
import { withListedDefaults } from '../present/listed-defaults';
import { checkPresentation } from '../present/presentation';
import type { WatchedTarget } from '../query/listing';
import { report } from '../query/report';
import { currentBranch, withRepository } from '../repository/questions';
import type { Context } from '../repository/repository';
import type { View } from '../select/view';
import { readInput } from '../system/standard-streams';
import { combineFilters } from './filter-options';
import { hintsFor, mayHaveSlip } from './hints';
import { branchOptions, listOptions, tagOptions } from './listing-options';
import { HelpRequest, parseOptions } from './option-parser';
import { refuseOtherModes } from './other-modes';
import { Request } from './request';
import { parsePatternList, readCursorFile, readRefList, writeCursorFile } from './saved-files';
import type { Session } from './session';
import type { ListingOption } from './shared-options';

const [SOME_REPOSITORY_FAILED, EMPTY] = [1, 3];

export function list(session: Session, args: Bytes[]): number {
  const request = readRequest(session, 'refs', listOptions(), args, ({ query, presentation, quotes, readsStdin }) => {
    if (quotes.size > 1) throw usageError('more than one quoting style?');
    [presentation.quote] = quotes;
    if (readsStdin && query.patterns.length > 0) throw fatal('BAD_OPTION', 'unknown arguments supplied with --stdin');
  });
  if (request.readsStdin) request.query.patterns = parsePatternList(readInput());
  return run(session, request, args);
}

export function branch(session: Session, args: Bytes[]): number {
  const request = readRequest(session, 'branches', branchOptions(), args, (parsed) => {
    const { showsCurrent, otherMode, presentation, globs, isList } = parsed;
    if (showsCurrent && isList) throw new HelpRequest();
    if (parsed.isDryRun && !otherMode) throw fatal('BAD_OPTION', '--dry-run requires --delete-merged');
    if (!showsCurrent || otherMode) refuseOtherModes('branch', parsed, isList, args, session.host);
    if (presentation.verbosity > 0) refuseColumns(parsed, '--verbose');
    if (showsCurrent && (globs.length > 0 || presentation.output))
      throw usageError('--show-current takes neither --repos nor --output; use --field=HEAD');
  });
  // Git checks HEAD before it lists anything.
  const checksHead = request.showsCurrent || (request.globs.length === 0 && request.refsFrom === undefined);
  const current = checksHead
    ? withRepository(contextFor(session, request), request.query.namespace, currentBranch)
    : undefined;
  if (!request.showsCurrent) return run(session, request, args);
  if (current === undefined) return statusWhenEmpty(session, request);
  session.print(`${current}\n`);
  return 0;
}

export function tag(session: Session, args: Bytes[]): number {
  const request = readRequest(session, 'tags', tagOptions(), args, (parsed) => {
    const showsMessages = parsed.presentation.lines !== undefined;
    refuseOtherModes('tag', parsed, parsed.isList || showsMessages, args, session.host);
    if (showsMessages) refuseColumns(parsed, '-n');
  });
  return run(session, request, args);
}

function readRequest(
  session: Session,
  view: View,
  options: ListingOption[],
  args: Bytes[],
  check: (request: Request) => void,
): Request {
  const request = new Request(view);
  const { query, used, filterWords } = request;
  try {
    query.patterns = parseOptions(args, options, request, { used, onOperand: () => filterWords.push('pattern') });
    query.filters = combineFilters(filterWords);
    request.isList ||= query.filters.length > 0;
    if (query.count < 0) throw usageError(`invalid --count argument: \`${query.count}'`);
    check(request);
    checkPresentation(request.presentation);
    refuseConflicts(request);
  } catch (error) {
    // Git opens the repository before it parses options, and resolves each revision while parsing. To report the same
    // error as Git, check those two things before giving up on a later option.
    const uses = filterWords.filter((word) => typeof word === 'object' && 'filter' in word);
    const needsRepository = error instanceof Failure || uses.some(({ filter }) => 'resolve' in filter);
    if (needsRepository && !args.some((word) => /^--(repos|refs-from)/.test(word)))
      withRepository(session, undefined, (repository) =>
        uses.map(({ filter, argument }) => filter.resolve?.(argument, { repository, pin: (_, resolve) => resolve() })),
      );
    throw error;
  }
  if (request.usesDefaultNamespace) query.namespace = session.host.env('GIT_NAMESPACE');
  return request;
}

function refuseConflicts({ query, cursorFile, refsFrom, globs, readsStdin }: Request): void {
  const conflict = [
    query.cursor !== undefined && cursorFile !== undefined && "'--cursor' and '--cursor-file'",
    refsFrom !== undefined && globs.length > 0 && "'--refs-from' and '--repos'",
    refsFrom === '-' && readsStdin && "'--refs-from=-' and '--stdin'",
  ].find(Boolean);
  if (conflict) throw usageError(`options ${conflict} cannot be used together`);
}

function contextFor({ host, settings, usesCache }: Session, request: Request): Context {
  const listedRefs = request.refsFrom === undefined ? undefined : readRefList(host.cwd, request.refsFrom);
  return { host, settings, usesCache: usesCache && request.usesCache, listedRefs };
}

function refuseColumns({ presentation }: Request, option: string): void {
  if (presentation.columns.when === 'always')
    throw fatal('BAD_OPTION', `options '--column' and '${option}' cannot be used together`);
}

/** Spots `--field=refname,subject`. Some modifiers have commas too, so a field's name must follow the comma. */
const looksLikeList = (field: Bytes): boolean =>
  [...field.matchAll(/, *(?:\w+=)?\*?([a-zA-Z-]+)/g)].some(([, name]) => FIELDS.has(name));

function run(session: Session, request: Request, args: Bytes[]): number {
  const { query, globs, cursorFile, nextCursorFile } = request;
  const { host } = session;
  if (cursorFile !== undefined) query.cursor = readCursorFile(host.cwd, cursorFile);
  const context = contextFor(session, request);
  const presentation = context.listedRefs ? withListedDefaults(request.presentation, query.view) : request.presentation;

  const outcome = { isEmpty: true, hasFailures: false };
  const target: WatchedTarget = {
    context,
    globs,
    onFailure(path, error) {
      host.report('error', `${path}: ${messageOf(error)}`);
      outcome.hasFailures = true;
    },
    onNotEmpty: () => (outcome.isEmpty = false),
  };
  const chunks = report(target, query, presentation);
  try {
    let step = chunks.next();
    for (; !step.done; step = chunks.next()) session.print(step.value);
    if (nextCursorFile !== undefined) writeCursorFile(host.cwd, nextCursorFile, step.value);
    else if (step.value && presentation.output !== 'json')
      host.report('hint', `for the next page, add --cursor=${step.value}`);
  } catch (error) {
    const list = presentation.fields.find(looksLikeList);
    if (error instanceof Failure && list && /BAD_(FORMAT|REVISION)/.test(error.code))
      error.hint = `give each field an option of its own: ${list
        .split(/, */)
        .map((field) => `--field=${field}`)
        .join(' ')}`;
    throw error;
  } finally {
    chunks.return(null);
  }
  // In this order, because asking whether a person is watching loads a module, which takes milliseconds.
  if (mayHaveSlip(request, outcome.isEmpty) && session.terminal.showsHints)
    for (const hint of hintsFor(request, args, target, outcome.isEmpty)) host.report('hint', hint);
  return outcome.hasFailures ? SOME_REPOSITORY_FAILED : outcome.isEmpty ? statusWhenEmpty(session, request) : 0;
}

function statusWhenEmpty({ host }: Session, { failsIfEmpty }: Request): number {
  if (!failsIfEmpty) return 0;
  host.report('error', 'no ref matches the query');
  return EMPTY;
}
