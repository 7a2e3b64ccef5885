// Prints the median milliseconds of a query by spawning Git and by the library. It is a process of its own because
// spawning costs more the more memory the parent holds.
// usage: library.mjs <git> <repository> same|changing
import { execFileSync } from 'node:child_process';
import { openRepository } from '../dist/index.mjs';

const CALLS = 2000;
const FORMAT = '--format=%(refname)%00%(objectname)%00%(objecttype)%00%(creatordate:iso-strict)%00%(subject)';
const [git, directory, mode] = process.argv.slice(2);

function timePerCall(action) {
  const times = Array.from({ length: CALLS }, () => {
    const start = performance.now();
    action();
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[CALLS >> 1];
}

function spawnGit() {
  const output = execFileSync(git, ['-C', directory, 'for-each-ref', FORMAT], { encoding: 'utf8' });
  return output.split('\n').map((line) => line.split('\0'));
}

const env = { ...process.env };
const repository = openRepository(directory, { env });
let calls = 0;

function askLibrary() {
  // Every query reads this variable, so a new value makes the query run in place of reusing its last answer.
  if (mode === 'changing') env.GIT_TEST_DATE_NOW = String(++calls);
  return [...repository.refs()];
}

console.log(JSON.stringify([spawnGit, askLibrary].map(timePerCall)));
