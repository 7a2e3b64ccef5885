// The repositories that a query runs over.
import { type Bytes, decodeText, encodeText } from '../../format/bytes';
import { lazy } from '../../format/lazy-modules';
import type { RefsiftError } from '../base/error';
import { fatal } from '../base/failures';
import { exists, isDirectory, listEntries } from '../base/files';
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

/** The directories that the globs match, in byte order, and their real paths. One named outright may be missing. */
export function findRepositories({ context: { host }, globs }: Target): Map<Bytes, Bytes> {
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
  const byRealPath = new Map<Bytes, Bytes>();
  for (const path of paths.sort()) {
    const real = canonicalPath(resolveFrom(host.cwd, path));
    if (!byRealPath.has(real)) byRealPath.set(real, path);
  }
  return new Map(Array.from(byRealPath, ([real, path]) => [path, real]));
}

function matchDirectories(pattern: Bytes, cwd: Bytes): Bytes[] {
  const parent = pattern.slice(0, pattern.lastIndexOf('/') + 1);
  const name = pattern.slice(parent.length);
  // Loading fast-glob takes as long as listing twenty repositories, so it is kept for what needs it.
  if (!GLOB_SYNTAX.test(parent) && /^[\w*-][\w*.-]*$/.test(name) && !name.includes('**')) {
    const matches = compileGlob(name);
    const children = listEntries(resolveFrom(cwd, parent)).filter(
      (child) => child.name[0] !== '.' && matches(child.name),
    );
    return children.flatMap((child) =>
      child.isDirectory() || isDirectory(resolveFrom(cwd, parent + child.name)) ? parent + child.name : [],
    );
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

/** For opening exactly the repository in `cwd`, and not one above it. Its warnings name it by `path`. */
export function contextAt(context: Context, path: Bytes, cwd: Bytes): Context {
  const { host } = context;
  if (!isDirectory(cwd)) throw fatal('NOT_A_REPOSITORY', 'no such directory');
  const variables = new Map<string, Bytes | undefined>(REPOSITORY_VARIABLES.map((name) => [name, undefined]));
  variables.set('GIT_CEILING_DIRECTORIES', parentOf(cwd));
  const report: typeof host.report = (severity, message) => {
    host.report(severity, `${path}: ${message}`);
  };
  return { ...context, host: { ...withVariables(host, variables), cwd, report } };
}
