// Running commands under file modes, which root would ignore.
const fs = require('node:fs');
const { CLI, essentials, testWith } = require('./sandbox');

const IS_ROOT = process.getuid?.() === 0;
const OVERRIDES = '-dac_override,-dac_read_search';
const WITHOUT_OVERRIDES = IS_ROOT ? ['setpriv', `--bounding-set=${OVERRIDES}`, `--inh-caps=${OVERRIDES}`] : [];

const testWithModes = IS_ROOT ? testWith('setpriv') : test;

/** Calls `action` with `git` and `refsift` functions that run in `repo` while `path` has `mode`. */
function withMode(repo, path, mode, action) {
  const runner =
    (...command) =>
    (args, options) => {
      const [program, ...rest] = [...WITHOUT_OVERRIDES, ...command, ...args.split(' ')];
      return essentials(repo.sandbox.run(program, rest, { cwd: repo.dir, ...options }));
    };
  const before = fs.statSync(path).mode;
  fs.chmodSync(path, mode);
  try {
    return action({ git: runner(repo.sandbox.git), refsift: runner(process.execPath, CLI) });
  } finally {
    fs.chmodSync(path, before);
  }
}

module.exports = { testWithModes, withMode };
