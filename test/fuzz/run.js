// Feeds each parser damaged input. The result must be an answer or a short error, soon and in little memory.
// usage: node test/fuzz/run.js [--inputs=300] [--seed=1] [<target>...]
const { parseArgs } = require('node:util');
const { runInProcess } = require('../support/in-process');
const { seeded } = require('../support/random');
const { Sandbox } = require('../support/sandbox');
const targets = require('./targets');

const MOST_MILLISECONDS = 10_000;
const MOST_MEMORY = 2 ** 30;
/** Damage that yields another valid name, id or setting shows only in what follows from it, where no file can be blamed. */
const CONSEQUENCES =
  /missing object|malformed object|could not parse commit|bad tag|log for|must point to a commit|no such commit|invalid refspec|packed refname|Timestamp before|repo(sitory)? (version|extension)/;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { inputs: { type: 'string', default: '300' }, seed: { type: 'string', default: '1' } },
});

function faultIn(args, blames, env) {
  const { status, stderr } = runInProcess(args, { env, timeout: MOST_MILLISECONDS });
  if (process.memoryUsage.rss() > MOST_MEMORY) return 'runaway memory';
  if (status === 0) return undefined;
  if (![128, 129].includes(status) || /internal error/.test(stderr) || !/^(fatal|error): /m.test(stderr))
    return `status ${status}: ${stderr}`;
  return !blames || stderr.includes(blames) || CONSEQUENCES.test(stderr)
    ? 'refused'
    : `does not name ${blames}: ${stderr}`;
}

let faults = 0;
for (const name of positionals.length > 0 ? positionals : Object.keys(targets)) {
  const sandbox = new Sandbox();
  const makeInput = targets[name](sandbox);
  const counts = { answered: 0, refused: 0, faults: 0 };
  for (let i = 0; i < Number(values.inputs); i++) {
    const seed = Number(values.seed) + i;
    const { args, blames } = makeInput(seeded(seed));
    let outcome;
    try {
      outcome = faultIn(['-C', sandbox.path('repo'), ...args], blames, sandbox.env);
    } catch (error) {
      outcome = error.message;
    }
    if (!outcome || outcome === 'refused') counts[outcome ?? 'answered']++;
    else if (counts.faults++ < 8) console.log(`${name} --seed=${seed}: ${JSON.stringify(outcome)}`);
  }
  sandbox.remove();
  faults += counts.faults;
  console.log(`${name}: ${counts.answered} answered, ${counts.refused} refused, ${counts.faults} faults`);
}
process.exitCode = faults ? 1 : 0;
