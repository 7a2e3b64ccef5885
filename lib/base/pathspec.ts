// Git's pathspecs, such as `src`, `*.md` and `:(exclude,glob)docs/**`. See gitglossary(7).
import { type Bytes, lowerCase } from './bytes';
import { usageError } from './failures';
import { compileGlob, type Matcher } from './wildmatch';

const SHORT_MAGIC: Partial<Record<Bytes, Bytes>> = { '/': 'top', '!': 'exclude', '^': 'exclude' };
const MAGIC = ['top', 'exclude', 'icase', 'literal', 'glob'];

/** Tests the path of a file. `directory` is where the command runs, as in `src/`, or is empty at the top. */
export function compilePathspecs(pathspecs: Bytes[], directory: Bytes): Matcher {
  const all = pathspecs.map((pathspec) => compilePathspec(pathspec, directory));
  const [wanted, excluded] = [false, true].map((kind) => all.filter(({ excludes }) => excludes === kind));
  if (wanted.length === 0) wanted.push(compilePathspec('.', directory));
  return (path) => wanted.some(({ matches }) => matches(path)) && !excluded.some(({ matches }) => matches(path));
}

function compilePathspec(pathspec: Bytes, directory: Bytes): { matches: Matcher; excludes: boolean } {
  if (pathspec === '') throw usageError('an empty string is not a pathspec; for all paths, write .');
  const [start = '', long, short = ''] = (/^:(?:\(([^)]*)\)|([/!^]*):?)/.exec(pathspec) ?? []) as (Bytes | undefined)[];
  const magic = long?.split(',').filter(Boolean) ?? Array.from(short, (sign) => SHORT_MAGIC[sign] ?? sign);
  const unknown =
    magic.find((word) => !MAGIC.includes(word)) ?? (pathspec.startsWith(':(') && long === undefined ? '(' : '');
  if (unknown) throw usageError(`unsupported pathspec magic '${unknown}' in '${pathspec}'`);

  const fold = magic.includes('icase') ? lowerCase : (text: Bytes): Bytes => text;
  const pattern = fold(resolveDots(magic.includes('top') ? '' : directory, pathspec.slice(start.length), pathspec));
  const below = pattern === '' || pattern.endsWith('/') ? pattern : `${pattern}/`;
  const glob = magic.includes('literal') ? undefined : compileGlob(pattern, { pathname: magic.includes('glob') });
  const matches: Matcher = (path) => path === pattern || path.startsWith(below) || glob?.(path) === true;
  return { matches: (path) => matches(fold(path)), excludes: magic.includes('exclude') };
}

function resolveDots(directory: Bytes, relative: Bytes, given: Bytes): Bytes {
  const names: Bytes[] = [];
  const outside = (): Error => usageError(`the pathspec '${given}' is not a relative path inside the repository`);
  if (relative.startsWith('/')) throw outside();
  for (const name of (directory + relative).split('/')) {
    if (name === '..' && names.pop() === undefined) throw outside();
    if (!['', '.', '..'].includes(name)) names.push(name);
  }
  return names.join('/') + (names.length > 0 && relative.endsWith('/') ? '/' : '');
}
