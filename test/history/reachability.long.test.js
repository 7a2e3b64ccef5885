const fc = require('fast-check');
const { openRepository } = require('../..');
const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

/** Each commit takes up to four of the eight before it as parents, which yields criss-cross and octopus merges. */
const histories = fc
  .array(
    fc.record({
      back: fc.uniqueArray(fc.integer({ min: 1, max: 8 }), { maxLength: 4 }),
      skew: fc.integer({ min: -900, max: 300 }),
    }),
    { minLength: 5, maxLength: 50, size: 'max' },
  )
  .map((commits) =>
    commits.map(({ back, skew }, i) => ({
      parents: back.map((n) => i - n).filter((parent) => parent >= 0),
      date: 1500000000 + i * 60 + skew,
    })),
  );
const FLAGS = { contains: 'contains', noContains: 'no-contains', merged: 'merged', noMerged: 'no-merged' };
const queries = fc.array(
  fc.array(fc.tuple(fc.constantFrom(...Object.keys(FLAGS)), fc.nat()), { minLength: 1, maxLength: 3 }),
  { minLength: 8, maxLength: 8 },
);

let made = 0;
function build(history, graph) {
  const repo = sandbox.init(`history-${made++}`, '--bare');
  const ids = repo.importCommits(history);
  const branches = ids.map((id, i) => [`refs/heads/${i}`, id]);
  repo.setRefs(Object.fromEntries(graph === 'stale' ? branches.slice(0, ids.length >> 1) : branches));
  if (graph !== 'none') repo.git('commit-graph write --reachable');
  repo.setRefs({ ...Object.fromEntries(branches), 'refs/tags/tree': `${ids[0]}^{tree}` });
  repo.git(`tag -m annotated annotated ${ids.at(-1)}`);
  return { repo, ids, repository: openRepository(repo.dir, { env: sandbox.env }) };
}

test.each(['none', 'full', 'stale'])('the four filters agree with Git (commit-graph: %s)', (graph) => {
  const property = fc.property(histories, queries, (history, filterLists) => {
    const { repo, ids, repository } = build(history, graph);
    const ours = filterLists.map((filters) => {
      const query = Object.fromEntries(
        Object.keys(FLAGS).map((name) => [
          name,
          filters.filter(([kind]) => kind === name).map(([, n]) => ids[n % ids.length]),
        ]),
      );
      return [...repository.format('%(refname)', query)];
    });
    const theirs = filterLists.map((filters) =>
      lines(
        repo.tryGit([
          'for-each-ref',
          '--format=%(refname)',
          ...filters.map(([kind, n]) => `--${FLAGS[kind]}=${ids[n % ids.length]}`),
        ]).stdout,
      ),
    );
    expect(ours).toEqual(theirs);
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

test('ahead and behind are the sizes of the two differences, whatever the clocks say', () => {
  const property = fc.property(histories, fc.nat(), (history, choice) => {
    const ancestors = [];
    history.forEach(({ parents }, i) =>
      ancestors.push(new Set([i, ...parents.flatMap((parent) => [...ancestors[parent]])])),
    );
    const base = choice % history.length;
    const only = (a, b) => [...ancestors[a]].filter((commit) => !ancestors[b].has(commit)).length;
    const { repository } = build(history, 'stale');
    for (const { tip, counts } of repository.refs({
      view: 'branches',
      fields: ['tip=refname:short', `counts=ahead-behind:heads/${base}`],
    }))
      expect(counts).toEqual({ ahead: only(Number(tip), base), behind: only(base, Number(tip)) });
  });
  fc.assert(property, { seed: 2, numRuns: 25 });
});

test('a history deeper than any call stack', () => {
  const repo = sandbox.init('deep', '--bare');
  const ids = repo.importLine(30_000);
  repo.setRefs({ 'refs/heads/main': ids.at(-1), 'refs/heads/old': ids[10] });
  repo.git(`tag -m root root ${ids[0]}`);
  const format = '--format=%(refname:short) %(ahead-behind:old) %(describe:abbrev=0)';
  expect(repo.output(['list', '--no-cache', '--contains=main~29000', '--merged=main', format])).toBe(
    'main 29989 0 root\n',
  );
});
