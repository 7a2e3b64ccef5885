const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
let made = 0;

/** One branch for each committer line, named by its place in the list. */
function committedBy(...committers) {
  const repo = sandbox.init(`repo-${made++}`, '--bare');
  const tree = repo.object('tree', '');
  committers.forEach((line, i) =>
    repo.write(`refs/heads/${i}`, repo.object('commit', `tree ${tree}\nauthor ${line}\ncommitter ${line}\n\n`)),
  );
  return repo;
}
const stamped = (...stamps) => committedBy(...stamps.map((stamp) => `A <a@example.com> ${stamp}`));
const BY_DATE = 'for-each-ref --sort=committerdate --format=%(refname:short)';

test.each([
  ['1400000000 +051800', '2014-05-13T16:53:20Z'],
  ['1400000000 +0199', '2014-05-13T16:53:20Z'],
  ['1400000000 -0330', '2014-05-13T13:23:20-03:30'],
  ['0 -0100', '1969-12-31T23:00:00-01:00'],
  ['-86400 +0200', '1969-12-31T02:00:00+02:00'],
  ['-50000000000 +0000', '0385-07-25T07:06:40Z'],
  ['-70000000000 +0000', '-000249-10-15T19:33:20Z'],
  ['300000000000 +0000', '+011476-08-15T05:20:00Z'],
])('the JSON date of %s is valid, and is that moment', (stamp, expected) => {
  const fields = '--field=plain=committerdate --field=strict=authordate:iso-strict';
  expect(JSON.parse(stamped(stamp).output(`list --output=jsonl ${fields}`))).toEqual({
    plain: expected,
    strict: expected,
  });
  expect(Date.parse(expected) / 1000).toBe(parseInt(stamp));
});

test('a JSON date beyond any calendar is null', () => {
  expect(stamped('99999999999999999 +0000').output('list --output=jsonl --field=d=committerdate')).toBe('{"d":null}\n');
});

test.each([
  '-1 +0000',
  '-5 +0000',
  '-5 +0100',
  '-86400 -0100',
  '0 -0100',
  '9007199254740993 +0000',
  '9223372036854775808 +0000',
  '18446744073709551616 +0000',
])("the text of %s is Git's", (stamp) => {
  const repo = stamped(stamp);
  for (const format of ['unix', 'raw', 'relative', 'short', 'short-local'])
    repo.expectLikeGit(`for-each-ref --format=%(committerdate:${format})`);
});

test('dates before 1970 sort and filter as the moments that they are', () => {
  const repo = stamped('5 +0000', '-5 +0000', '-86400 +0000', '0 +0000');
  expect(lines(repo.output(BY_DATE))).toEqual(['2', '1', '3', '0']);
  expect(repo.names('--until=1969-12-31T12:00:00Z')).toEqual(['refs/heads/2']);
});

test("a sort takes no date from the commit-graph, whose dates are not always the fields'", () => {
  const repo = committedBy(
    `A <a@example.com> ${2 ** 34 + 16} +0000`,
    '<A> <a@example.com> 1300000000 +0000',
    'A <a@example.com> 1100000000 +0000',
    'A <a> 1900000000 <a@example.com> 1000 +0000',
  );
  repo.writePackedRefs(
    Array.from({ length: 5000 }, (_, i) => `refs/filler/${i}`),
    repo.git('rev-parse heads/2'),
  );
  repo.git('commit-graph write --reachable');
  const order = lines(repo.expectLikeGit(`${BY_DATE} --no-contains=heads/3`));
  expect([order[0], order.at(-1)]).toEqual(['1', '0']);
  expect(lines(repo.expectLikeGit(BY_DATE)).slice(-2)).toEqual(['3', '0']);
});

test.each([
  '',
  ':Asia/Tokyo',
  'asia/tokyo',
  'Nowhere/Land',
  'X',
  'ABC',
  'ABC+99',
  'ABC-3:99',
  '<+03>-3',
  'right/Europe/Paris',
  'CET-1CEST,M3.5.0,M10.5.0/3',
  'AAA3BBB,M4.1.0',
  'AAA-10BBB,M10.1.0,M4.1.0/3',
  'AAA3BBB1,J60/-1,300/26',
])('local time under TZ=%s', (TZ) => {
  const repo = stamped(
    ...[1000000000, 1420070400, 1435000000, 1446300000, 4000000000].map((seconds) => `${seconds} +0000`),
  );
  repo.expectLikeGit('for-each-ref --format=%(authordate:iso-local)|%(authordate:format-local:%Z)', { env: { TZ } });
});
