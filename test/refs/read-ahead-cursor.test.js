// Reading refs ahead must show in nothing but speed. Each listing is made without it, and with it from several points.
const { COST } = require('../../lib/base/break-even');
const { openRepository } = require('../../lib/index');
const { ObjectStore } = require('../../lib/objects/object-store');
const { FilesCursor } = require('../../lib/refs/files/files-cursor');
const { seeded } = require('../support/random');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const USUAL = { ...COST };
const { nextRun } = FilesCursor.prototype;
const FORMAT = '%(refname) %(objectname) %(*objectname) %(symref) %(flag)';
const ABSENT = 'd'.repeat(40);

afterEach(() => {
  Object.assign(COST, USUAL);
  Object.assign(FilesCursor.prototype, { nextRun });
  jest.restoreAllMocks();
});

/** Packed refs of many lengths, among them tags, loose and symbolic refs, and refs that get a warning. */
function makeRepository(seed) {
  const { below, chance, pick } = seeded(seed);
  const repo = sandbox.init(`repo${seed}`, '--bare');
  const commits = repo.importCommits(Array.from({ length: 5 }, () => ({ parents: [] })));
  const tag = repo.object('tag', `object ${commits[0]}\ntype commit\ntag t\n\n`);
  const names = Array.from(
    { length: 400 },
    (_, i) => `refs/${'abc'[i % 3]}/${1000 + i}${'x'.repeat(below(60))}`,
  ).sort();
  const lines = names.map((name) =>
    chance(0.2) ? `${tag} ${name}\n^${commits[0]}\n` : `${pick(commits)} ${name}${chance(0.02) ? '..' : ''}\n`,
  );
  for (const name of names.filter((_, i) => chance(i % 200 < 100 ? 0.1 : 0.01)))
    repo.write(name, `${pick([pick(commits), `ref: ${pick(names)}`, 'ref: refs/gone', 'broken'])}\n`);
  const writePacked = (edited) => repo.write('packed-refs', `# pack-refs with: peeled sorted \n${edited.join('')}`);
  return { repo, lines, writePacked };
}

/** The lines, the warnings and the error of a listing, in the order in which they came. */
function eventsOf(repo, query, readingAhead) {
  Object.assign(COST, { readingAhead });
  const events = [];
  const open = openRepository(repo.dir, { env: sandbox.env, onWarning: (text) => events.push(`warning: ${text}`) });
  try {
    for (const line of open.format(FORMAT, query)) events.push(line);
  } catch (error) {
    events.push(`fatal: ${error.message}`);
  }
  return events;
}

const CASES = [1, 2, 3, 4, 5, 6].map((seed) => [seed > 3 ? 'copied' : 'read in place', seed]);

test.each(CASES)('lines, warnings and errors come in the same order (runs %s, seed %i)', (runs, seed) => {
  // A cursor with no runs of its own, such as a reftable's, has its refs copied.
  if (runs === 'copied') delete FilesCursor.prototype.nextRun;
  const { below } = seeded(seed);
  const { repo, lines, writePacked } = makeRepository(seed);
  const prefetch = jest.spyOn(ObjectStore.prototype, 'prefetch');
  const at = 200 + below(100);
  const endings = new Set();
  for (const edit of [
    (line) => line,
    (line) => `z${line.slice(1)}`,
    (line) => `${ABSENT}${line.slice(40).split('\n')[0]}\n`,
  ]) {
    writePacked(lines.with(at, edit(lines[at])));
    for (const query of [{}, { count: at - 30 }, { exclude: ['refs/b'] }, { patterns: ['refs/a', 'refs/b'] }]) {
      const expected = eventsOf(repo, query, Infinity);
      endings.add(/^fatal: \w+|/.exec(expected.at(-1))[0]);
      for (const readingAhead of [0, below(200) * COST.rowAwaited])
        expect(eventsOf(repo, query, readingAhead)).toEqual(expected);
    }
  }
  expect([...endings].sort()).toEqual(['', 'fatal: missing', 'fatal: unexpected']);
  expect(prefetch).toHaveBeenCalled();
});
