// `list`, `branch` and `tag`: three ways of filling in one request.
import type { Bytes } from '../../format/bytes';
import { shellWord } from '../../format/quoting';
import { fatal, messageOf, usageError } from '../base/failures';
import { checkPresentation } from '../query/presentation';
import { currentBranch, withRepository } from '../query/questions';
import { report } from '../query/report';
import type { Target } from '../query/sources';
import { branchOptions, listOptions, tagOptions } from './listing-options';
import { HelpRequest, parseOptions } from './option-parser';
import { Request } from './request';
import { parsePatternList, readCursorFile, writeCursorFile } from './saved-files';
import type { Session } from './session';
import { readInput } from './standard-streams';

export function list(session: Session, args: Bytes[]): number {
  const request = new Request('refs');
  const { query, presentation, quotes } = request;
  query.patterns = parseOptions(args, listOptions(), request);
  checkCount(request);
  if (quotes.size > 1) throw usageError('more than one quoting style?');
  [presentation.quote] = quotes;
  if (request.readsStdin && query.patterns.length > 0)
    throw fatal('BAD_OPTION', 'unknown arguments supplied with --stdin');
  if (request.readsStdin) query.patterns = parsePatternList(readInput());
  return run(session, request);
}

export function branch(session: Session, args: Bytes[]): number {
  const request = new Request('branches');
  const { query, presentation } = request;
  query.patterns = parseOptions(args, branchOptions(), request);
  const isList = request.isList || query.revisions.length > 0;
  if (request.showsCurrent && isList) throw new HelpRequest();
  if (!request.showsCurrent || request.otherMode) refuseOtherModes('branch', request, isList, args);
  if (presentation.verbosity > 0) refuseColumns(request, '--verbose');

  // Git checks HEAD before it lists anything.
  const current =
    request.globs.length > 0 ? undefined : withRepository(session, namespaceOf(session, request), currentBranch);
  if (!request.showsCurrent) return run(session, request);
  if (request.globs.length > 0 || presentation.output)
    throw usageError('--show-current takes neither --repos nor --output; use --field=HEAD');
  if (current !== undefined) session.print(`${current}\n`);
  return 0;
}

export function tag(session: Session, args: Bytes[]): number {
  const request = new Request('tags');
  const { query, presentation } = request;
  query.patterns = parseOptions(args, tagOptions(), request);
  refuseOtherModes(
    'tag',
    request,
    request.isList || query.revisions.length > 0 || presentation.lines !== undefined,
    args,
  );
  if (presentation.lines !== undefined) refuseColumns(request, '-n');
  return run(session, request);
}

function refuseOtherModes(command: string, { otherMode, query }: Request, isList: boolean, args: Bytes[]): void {
  if (!otherMode && (isList || query.patterns.length === 0)) return;
  const task = otherMode ? `for ${otherMode}` : `to create a ${command}`;
  const failure = fatal(
    'BAD_OPTION',
    `refsift only lists; ${task}, run: git ${command} ${args.map(shellWord).join(' ')}`,
  );
  failure.hint = otherMode ? undefined : 'to match a pattern, add --list';
  throw failure;
}

function refuseColumns({ presentation }: Request, option: string): void {
  if (presentation.columns.when === 'always')
    throw fatal('BAD_OPTION', `options '--column' and '${option}' cannot be used together`);
}

function checkCount({ query }: Request): void {
  if (query.count < 0) throw usageError(`invalid --count argument: \`${query.count}'`);
}

const namespaceOf = ({ host }: Session, request: Request): Bytes | undefined =>
  request.usesDefaultNamespace ? host.env('GIT_NAMESPACE') : request.query.namespace;

function run(session: Session, request: Request): number {
  const { query, presentation, globs, cursorFile, nextCursorFile } = request;
  const { host } = session;
  checkCount(request);
  checkPresentation(presentation);
  if (query.cursor !== undefined && cursorFile !== undefined)
    throw usageError("options '--cursor' and '--cursor-file' cannot be used together");
  query.namespace = namespaceOf(session, request);
  if (cursorFile !== undefined) query.cursor = readCursorFile(host.cwd, cursorFile);
  session.usesCache &&= request.usesCache;

  let status = 0;
  const onFailure: Target['onFailure'] = (path, error) => {
    host.report('error', `${path}: ${messageOf(error)}`);
    status = 1;
  };
  const chunks = report({ context: session, globs, onFailure }, query, presentation);
  try {
    let step = chunks.next();
    for (; !step.done; step = chunks.next()) session.print(step.value);
    if (nextCursorFile !== undefined) writeCursorFile(host.cwd, nextCursorFile, step.value);
    else if (step.value && presentation.output !== 'json')
      host.report('hint', `for the next page, add --cursor=${step.value}`);
  } finally {
    chunks.return(null);
  }
  return status;
}
