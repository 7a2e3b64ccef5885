// The repositories that a query runs over.
import { type Bytes, decodeText, encodeText } from '../../format/bytes';
import { lazy } from '../../format/lazy-modules';
import type { RefsiftError } from '../base/error';
import { fatal } from '../base/failures';
import { exists, isDirectory, listNames, stat } from '../base/files';
import { withVariables } from '../base/host';
import { canonicalPath, expandHome, parentOf, resolveFrom } from '../base/paths';
import { compileGlob } from '../base/wildmatch';
import type { Context } from '../repository/repository';

/** What points Git at one repository, and must not follow it into another. */
export const REPOSITORY_VARIABLES = [
  ...['GIT_DIR', 'GIT_COMMON_DIR', 'GIT_WORK_TREE', 'GIT_IMPLICIT_WORK_TREE', 'GIT_INDEX_FILE', 'GIT_PREFIX'],
  ...['GIT_OBJECT_DIRECTORY', 'GIT_ALTERNATE_OBJECT_DIRECTORIES', 'GIT_GRAFT_FILE', 'GIT_SHALLOW_FILE'],
  ...['GIT_REFERENCE_BACKEND', 'GIT_REPLACE_REF_BASE'],
];

const GLOB_SYNTAX = /[*?[{(!\\]/;

export interface Target {
  context: Context;
  /** None means the one repository that the context leads to. */
  globs: Bytes[];
  /** Told of each repository under `globs` that cannot be listed. */
  onFailure: (path: Bytes, error: RefsiftError) => void;
}

/** The directories that the globs match, in byte order. One that is named outright is kept even if it is missing. */
export function findRepositories({ context: { host }, globs }: Target): Bytes[] {
  const paths = globs.flatMap((glob) => {
    const pattern = (expandHome(glob, host) ?? glob).replace(/(.)\/+$/, '$1');
    if (!GLOB_SYNTAX.test(pattern) || exists(resolveFrom(host.cwd, pattern))) return pattern;
    const matched = matchDirectories(pattern, host.cwd);
    // `**` also matches the directories between and inside repositories, which were not meant.
    const found = pattern.includes('**')
      ? matched.filter((path) => holdsRepository(resolveFrom(host.cwd, path)))
      : matched;
    if (found.length === 0) throw fatal('NOT_A_REPOSITORY', `--repos '${glob}' matches no directory`);
    return found;
  });
  const byRealPath = new Map(
    paths
      .sort()
      .reverse()
      .map((path) => [canonicalPath(resolveFrom(host.cwd, path)), path]),
  );
  return [...byRealPath.values()].sort();
}

function matchDirectories(pattern: Bytes, cwd: Bytes): Bytes[] {
  const parent = pattern.slice(0, pattern.lastIndexOf('/') + 1);
  const name = pattern.slice(parent.length);
  // Loading fast-glob takes as long as listing twenty repositories, so it is kept for what needs it.
  if (!GLOB_SYNTAX.test(parent) && /^[\w*-][\w*.-]*$/.test(name) && !name.includes('**')) {
    const matches = compileGlob(name);
    const children = listNames(resolveFrom(cwd, parent)).filter((child) => !child.startsWith('.') && matches(child));
    return children.map((child) => parent + child).filter((path) => stat(resolveFrom(cwd, path))?.isDirectory());
  }
  const options = {
    cwd: decodeText(cwd),
    onlyDirectories: true,
    suppressErrors: true,
    followSymbolicLinks: !pattern.includes('**'),
  };
  return lazy.fastGlob().sync(decodeText(pattern), options).map(encodeText);
}

const holdsRepository = (path: Bytes): boolean =>
  exists(`${path}/.git`) || (exists(`${path}/HEAD`) && exists(`${path}/objects`));

/** For opening exactly the repository at `path`, and not one above it. Its warnings name it. */
export function contextAt(context: Context, path: Bytes): Context {
  const { host } = context;
  const cwd = canonicalPath(resolveFrom(host.cwd, path));
  if (!isDirectory(cwd)) throw fatal('NOT_A_REPOSITORY', 'no such directory');
  const variables = new Map<string, Bytes | undefined>(REPOSITORY_VARIABLES.map((name) => [name, undefined]));
  variables.set('GIT_CEILING_DIRECTORIES', parentOf(cwd));
  const report: typeof host.report = (severity, message) => {
    host.report(severity, `${path}: ${message}`);
  };
  return { ...context, host: { ...withVariables(host, variables), cwd, report } };
}
