// A question reads only the commits that decide it, so the loss of any other changes nothing.
const fs = require('node:fs');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sandbox.init('repo', '--bare');
const tree = repo.object('tree', '');
let seconds = 1500000000;
function commit(...parents) {
  const person = `C <c@example.com> ${seconds++} +0000`;
  return repo.object(
    'commit',
    `tree ${tree}\n${parents.map((id) => `parent ${id}\n`).join('')}author ${person}\ncommitter ${person}\n\nwork\n`,
  );
}
const line = (from, length) => (length ? line(commit(from), length - 1) : from);

const lost = commit();
const fork = line(lost, 40);
const [topic, main] = [line(fork, 2), line(fork, 3)];
repo.setRefs({ 'refs/heads/fork': fork, 'refs/heads/topic': topic, 'refs/heads/main': main });
repo.git(`tag -m release v1 ${fork}`);
repo.git('branch -q --set-upstream-to=main topic');
fs.rmSync(repo.path(`objects/${lost.replace(/../, '$&/')}`));

test.each([
  ['branch --contains=main~1 --format=%(refname:short)', 'main\n'],
  ['branch --merged=main --format=%(refname:short)', 'fork\nmain\n'],
  ['list --format=%(upstream:track) refs/heads/topic', '[ahead 2, behind 3]\n'],
  ['list --format=%(ahead-behind:main) refs/heads/topic', '2 3\n'],
  ['list --format=%(is-base:topic) refs/heads/main', '(topic)\n'],
  ['list --format=%(describe:abbrev=0) refs/heads/main', 'v1\n'],
])('%s', (args, expected) => {
  expect(repo.output(args)).toBe(expected);
});

test('a question that hangs on the lost commit fails, and names it', () => {
  const unrelated = commit();
  for (const option of [`--format=%(ahead-behind:${unrelated})`, `--contains=${unrelated}`])
    expect(repo.refsift(`list ${option} refs/heads/main`)).toMatchObject({
      status: 128,
      stderr: expect.stringContaining(lost),
    });
});

test('tracking an unrelated root stops by dates, as Git does; ahead-behind goes on to the true count', () => {
  const joined = sandbox.init('joined', '--bare');
  const shared = joined.importLine(3000, undefined);
  const [root, merge] = joined.importCommits([
    { parents: [], date: 1600000000 },
    { parents: [], date: 1600000001 },
  ]);
  joined.write('info/grafts', `${merge} ${shared.at(-1)} ${root}\n`);
  joined.setRefs({ 'refs/heads/main': merge, 'refs/heads/old': shared.at(-1) });
  joined.git('branch -q --set-upstream-to=main old');
  fs.appendFileSync(joined.path('info/grafts'), `${shared[0]} ${lost}\n`);
  expect(joined.output('list --format=%(upstream:track) refs/heads/old')).toBe('[behind 2]\n');

  joined.write('info/grafts', `${merge} ${shared.at(-1)} ${root}\n${shared[0]} ${root}\n`);
  expect(joined.output('list --format=%(ahead-behind:main) refs/heads/old')).toBe('0 1\n');
});
