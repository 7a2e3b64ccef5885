const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { openRepository } = require('../../dist');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

test.each([
  ['objectLayouts', 6],
  ['refStores', 20],
  ['workingClones', 20],
  ['longListings', 6],
])('a failed file operation gives no wrong answer in %s', (group, most) => {
  const { status, stdout, stderr } = sandbox.run(process.execPath, [`${__dirname}/run.js`, `--most=${most}`, group]);
  expect(stdout + stderr).toMatch(/^[1-9]\d* operations: [1-9]\d* right, [1-9]\d* refused, 0 wrong\n$/);
  expect(status).toBe(0);
});

test('a pack that is cut short in mid-listing gives an error, and no ref the subject of another', () => {
  const repo = sandbox.init('cut', '--bare');
  const stream = Array.from({ length: 6000 }, (_, i) => {
    const text = `subject ${i}\n\n${createHash('sha512').update(String(i)).digest('base64')}\n`;
    return `commit refs/heads/b${10000 + i}\ncommitter A <a@b> 1700000000 +0000\ndata ${text.length}\n${text}`;
  });
  repo.git('fast-import --quiet', { input: stream.join('') });
  repo.git('pack-refs --all');
  const pack = repo.path(
    `objects/pack/${fs.readdirSync(repo.path('objects/pack')).find((name) => /pack$/.test(name))}`,
  );
  fs.chmodSync(pack, 0o644);

  const subjects = [];
  expect(() => {
    for (const subject of openRepository(repo.dir, { env: sandbox.env }).format('%(subject)'))
      if (subjects.push(subject) === 1500) fs.truncateSync(pack, fs.statSync(pack).size >> 1);
  }).toThrow(/ends too early/);
  expect(subjects.length).toBeGreaterThan(1500);
  expect(subjects).toEqual(subjects.map((_, i) => `subject ${i}`));
});
