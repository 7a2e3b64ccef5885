// Prints the median milliseconds of a query by spawning Git and by the library. It is a process of its own because
// spawning costs more the more memory the parent holds.
import { execFileSync } from 'node:child_process';
import { openRepository } from '../dist/index.mjs';

const CALLS = 2000;
const FORMAT = '--format=%(refname)%00%(objectname)%00%(objecttype)%00%(creatordate:iso-strict)%00%(subject)';
const [git, directory] = process.argv.slice(2);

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

const repository = openRepository(directory);
console.log(JSON.stringify([spawnGit, () => [...repository.refs()]].map(timePerCall)));
