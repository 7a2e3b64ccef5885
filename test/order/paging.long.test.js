const fs = require('node:fs');
const fc = require('fast-check');
const { openRepository } = require('../..');
const { bytes, lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sandbox.init('repo', '--bare');
const ids = repo.importCommits(
  Array.from({ length: 30 }, (_, i) => ({
    parents: i ? [Math.max(0, i - 1 - (i % 3))] : [],
    date: 1500000000 + (i % 7),
  })),
);
const NAMES = ['heads/a', 'heads/A', 'heads/b/', 'tags/v1.', 'tags/v1.0.', 'pull/'].flatMap((stem) =>
  [0, 1, 2, 9, 10, 11].map((n) => `refs/${stem}${n}`),
);
const initial = {
  'refs/heads/main': ids[29],
  ...Object.fromEntries(NAMES.map((name, i) => [name, ids[(i * 7) % 30]])),
};
repo.setRefs(initial);
repo.git('pack-refs --all');
const packed = fs.readFileSync(repo.path('packed-refs'));
const repository = openRepository(repo.dir, { env: sandbox.env });

function reset() {
  fs.rmSync(repo.path('refs'), { recursive: true });
  fs.mkdirSync(repo.path('refs'));
  repo.write('packed-refs', packed);
}

const SORT_KEYS = [
  'refname',
  'committerdate',
  'objectname',
  'v:refname',
  'semver:refname',
  'subject',
  'numparent',
  'ahead-behind:main',
  'tag',
];
const queries = fc.record(
  {
    view: fc.constantFrom('refs', 'refs', 'branches', 'tags'),
    patterns: fc.subarray(['refs/heads', 'refs/*/*1', 'refs/pull', '*1*', 'a*']),
    exclude: fc.subarray(['refs/heads/b', '**/*9']),
    sort: fc.array(
      fc.tuple(fc.constantFrom('', '-'), fc.constantFrom(...SORT_KEYS)).map((parts) => parts.join('')),
      { maxLength: 2 },
    ),
    ignoreCase: fc.boolean(),
    merged: fc.constant('main'),
    noContains: fc.constantFrom(...ids.slice(1)),
  },
  { requiredKeys: [] },
);
const pageSizes = fc.infiniteStream(fc.integer({ min: 1, max: 9 }));
const allNames = (query) => [...repository.format('%(refname)', query)];

function pageThrough(query, sizes, betweenPages = () => {}) {
  const seen = [];
  for (let cursor; cursor !== null;) {
    const pageSize = sizes.next().value;
    const page = repository.page({ ...query, pageSize, cursor, fields: ['refname'] });
    cursor = page.nextCursor;
    seen.push(...page.refs.map(({ refname }) => refname));
    if (cursor === null) break;
    expect(cursor).toMatch(/^\w[\w-]+$/);
    expect(page.refs).toHaveLength(pageSize);
    betweenPages(seen.at(-1));
  }
  return seen;
}

beforeEach(reset);

test('the pages of any query add up to its listing', () => {
  const property = fc.property(queries, fc.nat(30), pageSizes, (query, count, sizes) => {
    expect(pageThrough({ ...query, count }, sizes)).toEqual(allNames({ ...query, count }));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a ref that stays unchanged appears once and in order, whatever happens to the others', () => {
  const changes = fc.infiniteStream(
    fc.record({
      name: fc.constantFrom('last', 'last', 'refs/heads/main', ...NAMES, ...NAMES.map((name) => `${name}x`)),
      id: fc.option(fc.constantFrom(...ids), { freq: 2 }),
    }),
  );
  const property = fc.property(queries, pageSizes, changes, (query, sizes, pending) => {
    reset();
    const before = allNames(query);
    const touched = new Set();
    const seen = pageThrough(query, sizes, (last) => {
      if (touched.size > 12) return;
      const { name: chosen, id } = pending.next().value;
      const name = chosen === 'last' ? last : chosen;
      touched.add(name);
      repo.git(id ? ['update-ref', name, id] : ['update-ref', '-d', name]);
    });
    const unchanged = (names) => names.filter((name) => !touched.has(name));
    expect(unchanged(seen)).toEqual(unchanged(before));
  });
  fc.assert(property, { seed: 2, numRuns: 80 });
});

test('pages of thousands of refs keep their order when the sort has to cut its candidates', () => {
  const many = sandbox.init('many', '--bare');
  const commits = many.importCommits(Array.from({ length: 50 }, (_, i) => ({ parents: [], date: 1500000000 + i })));
  many.write(
    'packed-refs',
    Array.from({ length: 6000 }, (_, i) => `${commits[(i * 31) % 50]} refs/pull/${i}\n`).join(''),
  );
  for (const sort of ['-committerdate', 'committerdate', '-v:refname']) {
    const pages = [];
    for (let cursor = ''; cursor !== null;) {
      const page = JSON.parse(
        many.output(`list --sort=${sort} --page-size=1300 --cursor=${cursor} --output=json --field=refname`),
      );
      pages.push(...page.refs.map(({ refname }) => refname));
      cursor = page.nextCursor;
    }
    const inOrder = lines(many.tryGit(`for-each-ref --sort=${sort} --format=%(refname)`).stdout);
    expect(pages).toEqual(inOrder);
    // 120 refs share each date, so these cuts fall inside a run of ties, and at its end.
    for (const count of [1, 119, 120, 121])
      expect(lines(many.output(`list --sort=${sort} --count=${count} --format=%(refname)`))).toEqual(
        inOrder.slice(0, count),
      );
  }
});

test('a huge sort key does not make a huge token', () => {
  const wordy = sandbox.init('wordy');
  for (const name of 'bca') wordy.setRefs({ [`refs/w/${name}`]: wordy.commit(`${'x'.repeat(200_000)}${name}`) });
  const page = (cursor) =>
    JSON.parse(
      wordy.output(`list --sort=-contents --page-size=2 --output=json --field=refname --cursor=${cursor} refs/w`),
    );
  const { nextCursor } = page('');
  expect(nextCursor.length).toBeLessThan(300);
  expect(page(nextCursor).refs).toEqual([{ refname: 'refs/w/a' }]);
});

describe('on the command line', () => {
  const file = sandbox.path('next');
  const FIRST = `--page-size=30 --sort=-committerdate --next-cursor-file=${file}`;
  const firstToken = () => (repo.names(FIRST), fs.readFileSync(file, 'latin1'));

  test('the cursor file receives the token, and is empty after the last page', () => {
    const names = [...repo.names(FIRST), ...repo.names(`${FIRST} --cursor-file=${file}`)];
    expect(names).toEqual(repo.names('--sort=-committerdate'));
    expect(fs.readFileSync(file, 'latin1')).toBe('');
  });

  test.each([
    ['a BOM and CRLF', (token) => bytes(`\xef\xbb\xbf${token}\r\n\r\n`)],
    ['UTF-16', (token) => Buffer.from(`\ufeff${token}\r\n`, 'utf16le')],
    ['big-endian UTF-16', (token) => Buffer.from(`\ufeff${token}\n`, 'utf16le').swap16()],
  ])('a token saved with %s', (_, save) => {
    const token = firstToken();
    const expected = repo.names(`${FIRST} --cursor=${token}`);
    sandbox.write('saved', save(token));
    expect(repo.names(`${FIRST} --cursor-file=../saved`)).toEqual(expected);
    expect(lines(repo.shell(`refsift list --format='%(refname)' ${FIRST} --cursor="$(cat ../saved)"`).stdout)).toEqual(
      expected,
    );
  });

  test.each([
    ['another sort', (token) => `--sort=committerdate --cursor=${token}`, 'belongs to another query'],
    ['another pattern', (token) => `--sort=-committerdate refs/heads --cursor=${token}`, 'belongs to another query'],
    ['a cut token', (token) => `--sort=-committerdate --cursor=${token.slice(0, -3)}`, 'is damaged'],
    ['a ref name', () => '--cursor=refs/heads/a1', 'is not one that refsift made'],
    ['a later version', (token) => `--cursor=r2${token.slice(2)}`, 'is from a newer version'],
  ])('%s is refused', (_, args, message) => {
    expect(repo.refsift(`list ${args(firstToken())}`)).toEqual({
      status: 128,
      stdout: '',
      stderr: expect.stringContaining(`fatal: the cursor ${message}`),
    });
  });
});
