const { lines } = require('../support/sandbox');

/** Adds the steps of everyday work to a repository of the sandbox. */
function withHabits(repo) {
  return Object.assign(repo, {
    save(file, text = 'yes') {
      repo.sandbox.write(`${repo.dir}/${file}`, `${text}\n`);
      repo.git('add -A');
      repo.commit(`write ${file}`);
    },
    /** Makes a branch with one commit, and goes back to where HEAD was. */
    topic(name, ...options) {
      repo.git(['switch', '-qc', name, ...options]);
      repo.save(`${name.replace(/\W/g, '_')}.txt`);
      repo.git('checkout -q -');
    },
    squash(name) {
      repo.git(['merge', '-q', '--squash', `refs/heads/${name}`]);
      repo.commit(`squash ${name}`);
    },
    /** Makes branches whose work has been squashed into the current branch. */
    finish(...names) {
      for (const name of names) {
        repo.topic(name);
        repo.squash(name);
      }
    },
    prunable: (...args) => lines(repo.output(['branch', '--prunable', ...args])),
    verdicts: (args = [], atom = 'verdict') =>
      Object.fromEntries(
        lines(repo.output(['branch', `--format=%(refname:lstrip=2) %(${atom})`, ...args])).map((line) =>
          line.split(' '),
        ),
      ),
  });
}

function project(sandbox, name, ...options) {
  const repo = withHabits(sandbox.init(name, ...options));
  repo.save('README');
  return repo;
}

function cloneOf(repo, name, ...options) {
  repo.sandbox.at('.').git(['clone', '-q', ...options, `file://${repo.dir}`, name]);
  return withHabits(repo.sandbox.at(name));
}

module.exports = { cloneOf, project, withHabits };
