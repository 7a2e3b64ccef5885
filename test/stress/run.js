// Lists, filters and pages while Git keeps rewriting the repository. Refs that exist throughout must each appear once.
// usage: node test/stress/run.js [--git=<executable>] [--ref-format=files] [--listings=100]
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { isDeepStrictEqual, parseArgs } = require('node:util');
const { runInProcess } = require('../support/in-process');
const { lines, Sandbox } = require('../support/sandbox');

const FEWEST_ROUNDS = 3;
const text = (fallback) => ({ type: 'string', default: fallback });
const { values } = parseArgs({ options: { git: text('git'), 'ref-format': text('files'), listings: text('100') } });
const format = values['ref-format'];

const sandbox = new Sandbox(values.git);
const repo = sandbox.init('repo', '--bare', ...(format === 'files' ? [] : [`--ref-format=${format}`]));
const commits = repo.importLine(1500);
const STABLE = Array.from({ length: 900 }, (_, i) => `refs/heads/team${i % 30}/branch-${i}`).sort();
repo.setRefs({
  'refs/heads/main': commits.at(-1),
  'refs/tags/root': commits[0],
  ...Object.fromEntries(STABLE.map((name, i) => [name, commits[i]])),
});
sandbox.write('stable', `${STABLE.join('\n')}\n`);

// Each round moves a third of the stable refs to a new loose commit, and then packs everything away again.
const CHURN = `
  set -e
  for ((round = 1; round < 100000 && SECONDS < 900; round++)); do
    test -e ../stop && exit
    tip=$(git commit-tree -p main -m $round 'main^{tree}')
    git update-ref refs/heads/main $tip
    awk -v r=$round -v id=$tip 'NR % 3 == r % 3 { print "update", $0, id }' ../stable | git update-ref --stdin
    git update-ref refs/heads/team$((round % 30))/passing-$round $tip
    git update-ref -d refs/heads/team$(((round + 28) % 30))/passing-$((round - 2))
    git pack-refs --all
    case $((round % 4)) in
      0) git gc -q --prune=now ;;
      1) git repack -adq --no-write-bitmap-index ;;
      2) git repack -dq --no-write-bitmap-index && git multi-pack-index write ;;
      3) git commit-graph write --reachable --split ;;
    esac
    echo >>../rounds
  done`;

function list(...args) {
  const { status, stdout, stderr } = runInProcess(['-C', repo.dir, 'list', ...args], { env: sandbox.env });
  if (status !== 0 || stderr) throw new Error(`status ${status}: ${stderr}`);
  return stdout;
}

function paged(...args) {
  const names = [];
  for (let cursor = ''; cursor !== null;) {
    const page = JSON.parse(
      list('--output=json', '--field=refname', '--field=objecttype', '--page-size=250', `--cursor=${cursor}`, ...args),
    );
    names.push(...page.refs.map(({ refname }) => refname));
    cursor = page.nextCursor;
  }
  return names;
}

const LISTINGS = [
  () => lines(list('--format=%(refname)')),
  () => lines(list('--format=%(refname)%(if)%(subject)%(objectname:short)%(then)%(end)')),
  () => lines(list('--format=%(refname)', '--contains=root', 'refs/heads/team*/*')),
  () => lines(list('--format=%(refname)', '--sort=-committerdate')).sort(),
  () => paged(),
  () => paged('--sort=-refname', '--contains=root').reverse(),
];

async function main() {
  const rounds = () => fs.statSync(sandbox.path('rounds'), { throwIfNoEntry: false })?.size ?? 0;
  const churn = spawn('bash', ['-c', CHURN], { cwd: repo.dir, env: sandbox.env, stdio: 'inherit' });
  const exit = once(churn, 'exit');
  let [done, faults] = [0, 0];
  for (; (done < Number(values.listings) || rounds() < FEWEST_ROUNDS) && churn.exitCode === null; done++) {
    try {
      const stable = LISTINGS[done % LISTINGS.length]().filter((name) => name.includes('/branch-'));
      if (!isDeepStrictEqual(stable, STABLE))
        throw new Error(`${stable.length} of ${STABLE.length} stable refs, or out of order`);
    } catch (error) {
      if (faults++ < 5) console.log(`listing ${done}: ${error.message}`);
    }
    await new Promise(setImmediate);
  }
  sandbox.write('stop', '');
  const [churnStatus] = await exit;
  console.log(`${format}: ${done} listings during ${rounds()} rounds of changes, ${faults} faults`);
  sandbox.remove();
  process.exitCode = faults || churnStatus ? 1 : 0;
}

main();
