// The README shows commands with their output. Each `console` block is run here in a small project, and must print
// exactly what the README says.
const fs = require('node:fs');
const { ROOT, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

function makeProject() {
  const origin = sandbox.init('origin');
  const save = (repo, file, subject) => {
    sandbox.write(`${repo.dir}/${file}`, `${subject}\n`);
    repo.git('add .');
    repo.git(['commit', '-qm', subject]);
  };
  for (const tag of ['v1.9.0', 'v1.10.0', 'nightly-20240825', 'v2.0.0-rc.1']) {
    save(origin, 'version', tag);
    origin.git(['tag', tag]);
  }
  origin.git('clone -q --template= . ../project');
  const project = Object.assign(sandbox.at('project'), { seconds: origin.seconds });
  for (const [branch, subject] of [
    ['fix-typo', 'Fix a typo'],
    ['login-form', 'Add the login form'],
    ['search', 'Add search'],
  ]) {
    project.seconds += 3 * 86400;
    project.git(`switch -qc ${branch} origin/main`);
    save(project, branch, subject);
  }
  project.git('switch -q main');
  project.git(['merge', '-q', '--no-ff', '-m', 'Merge fix-typo', 'fix-typo']);
  project.git('merge -q --squash login-form');
  project.commit('Add the login form (squashed)');
  project.setRefs({ 'refs/remotes/origin/main': 'main' });
  return project;
}

const project = makeProject();
const readme = fs.readFileSync(`${ROOT}/README.md`, 'utf8');
const blocks = [...readme.matchAll(/^```console\n([^]*?)^```/gm)].map(([, block]) => block);
const sessions = blocks.flatMap((block) =>
  [...block.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)].map(([, command, output]) => ({ command, output })),
);

test('every line of those blocks is tested', () => {
  expect(sessions.map(({ command, output }) => `$ ${command}\n${output}`).join('')).toBe(blocks.join(''));
});

test.each(sessions)('$command', ({ command, output }) => {
  expect(project.shell(command)).toEqual({ status: 0, stdout: output, stderr: '' });
});

test('the picture shows what the overview prints (npm run picture renews it)', () => {
  const drawn = sandbox.run(process.execPath, [`${ROOT}/scripts/overview-picture.mjs`]).stdout;
  expect(fs.readFileSync(`${ROOT}/docs/overview.svg`, 'latin1')).toBe(drawn);
});
