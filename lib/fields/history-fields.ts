import { FormatError, unrecognizedArgument } from '../../format/format-error';
import type { AtomName } from '../../format/template-parser';
import type { Divergence } from '../../format/writers/column';
import { type Bytes, splitOnce } from '../base/bytes';
import { fatal } from '../base/failures';
import { parseBoolean } from '../base/numbers';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import { forkDistances } from '../history/walks/fork-distance';
import { type DescribeOptions, Describer } from '../repository/describer';
import { peelToCommit, resolveRevision } from '../repository/revisions/revision';
import type { Field, FieldFamily } from './field';
import type { Row } from './row';
import type { Scope } from './scope';

export const HISTORY_FIELDS: FieldFamily = {
  'ahead-behind': {
    help: 'How many commits the ref is ahead of and behind the given one.',
    modifiers: ['<commit>'],
    type: '{ahead, behind}',
    loads: 'ref',
    compile: compileAheadBehind,
  },
  'is-base': {
    help: 'Marks the one listed ref that the given commit most likely branched from.',
    modifiers: ['<commit>'],
    type: 'boolean',
    loads: 'ref',
    compile: compileIsBase,
  },
  describe: {
    help: 'A name for the commit, as from git describe. Modifiers combine with commas.',
    modifiers: ['tags', 'abbrev=<n>', 'match=<pattern>', 'exclude=<pattern>'],
    loads: 'content',
    compile(atom, scope) {
      const options = parseDescribeOptions(atom.argument ?? '');
      const describer = (): Describer =>
        scope.memoize(`describe ${atom.argument ?? ''}`, () => new Describer(scope.repository, options));
      return {
        text: (row) =>
          (atom.peels && !row.peeled) || row.commit === NO_COMMIT ? undefined : describer().describe(row.commit),
      };
    },
  },
};

function commitArgument({ name, argument }: AtomName, scope: Scope): Commit {
  if (argument === undefined) throw new FormatError(`expected format: %(${name}:<committish>)`);
  const { repository } = scope;
  scope.namesCommits = true;
  const id = scope.options.pin(`${name}:${argument}`, () => {
    const named = resolveRevision(repository, argument, 'committish');
    const commit = named && peelToCommit(repository, named);
    if (!commit) throw fatal('BAD_REVISION', `failed to find '${argument}'`);
    return commit;
  });
  return repository.history.commits.number(id);
}

function compileAheadBehind(atom: AtomName, scope: Scope): Field {
  const base = commitArgument(atom, scope);
  const { repository, options } = scope;
  // Git complains of each selected ref that is not a commit, even of one that it does not go on to show.
  if (options.isGitText && !options.isPaged)
    scope.memoize('non-commits', () =>
      scope.surveys.push((row) => {
        if (row.commit === NO_COMMIT) peelToCommit(repository, row.ref.id);
      }),
    );
  const count = ({ commit }: Row): Divergence | null =>
    commit === NO_COMMIT ? null : repository.history.divergence.count(commit, base);
  return {
    value: count,
    text(row) {
      const counts = count(row);
      return counts ? `${counts.ahead} ${counts.behind}` : undefined;
    },
  };
}

function compileIsBase(atom: AtomName, scope: Scope): Field {
  const distanceTo = forkDistances(scope.repository.history.commits, commitArgument(atom, scope));
  let best = { name: '', distance: Infinity };
  scope.surveys.push(({ ref, commit }) => {
    const distance = commit === NO_COMMIT ? Infinity : distanceTo(commit);
    if (distance < best.distance) best = { name: ref.name, distance };
  });
  const isBase = ({ ref }: Row): boolean => ref.compareName(best.name) === 0;
  return { value: isBase, text: (row) => (isBase(row) ? `(${atom.argument ?? ''})` : '') };
}

function parseDescribeOptions(argument: Bytes): DescribeOptions {
  const options: DescribeOptions = { includesLightweight: false, abbreviation: undefined, match: [], exclude: [] };
  for (let rest: Bytes | undefined = argument; rest; rest = splitOnce(rest, ',')[1]) {
    const [name, value] = splitOnce(splitOnce(rest, ',')[0], '=');
    const flag = value === undefined || parseBoolean(value);
    if (name === 'tags' && flag !== undefined) options.includesLightweight = flag;
    else if (name === 'abbrev') options.abbreviation = parseAbbreviation(value, rest.slice('abbrev='.length));
    else if (name !== 'match' && name !== 'exclude') throw unrecognizedArgument('describe', rest);
    else if (value) options[name].push(value);
    else throw new FormatError(`value expected describe:${name}=`);
  }
  return options;
}

/** Git's messages quote all that follows the option's name. */
function parseAbbreviation(value: Bytes | undefined, quoted: Bytes): number {
  if (!value) throw new FormatError('argument expected for describe:abbrev');
  if (parseInt(value, 10) < 0) throw new FormatError(`positive value expected describe:abbrev=${quoted}`);
  if (!/^\s*[+-]?\d+$/.test(value)) throw new FormatError(`cannot fully parse describe:abbrev=${quoted}`);
  return Number(value);
}
