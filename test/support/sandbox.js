// Real repositories in a temporary directory, with an environment that the machine's own config cannot reach.
// Output and file contents are latin1 strings, one character a byte.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { deflateSync } = require('node:zlib');
const { pathWithoutNode } = require('./path-without-node');

const ROOT = path.resolve(__dirname, '../..');
const CLI = path.join(ROOT, 'bin/refsift.js');
const EXECUTABLE = path.join(ROOT, 'build/refsift');
/** Under `npm run test:executable`, each test that would run the CLI under Node runs the stand-alone executable. */
const TESTS_EXECUTABLE = process.env.REFSIFT_TEST_TARGET === 'executable';
/** For the tests that need the Git that refsift matches. All others use the installed one. */
const REFERENCE_GIT = process.env.REFERENCE_GIT ? path.resolve(process.env.REFERENCE_GIT) : 'git';
const NOW = 1700000000;
const TIMEOUT = 240_000;

const bytes = (text) => Buffer.from(text, 'latin1');
const utf8 = (text) => Buffer.from(text).toString('latin1');
const lines = (text) => text.split('\n').slice(0, -1);
const words = (args) => (typeof args === 'string' ? args.split(' ') : args);
const hasProgram = (name) => spawnSync('sh', ['-c', `command -v ${name}`]).status === 0;

/** The parts of a result that must equal Git's. A usage summary (status 129) may be worded differently. */
const essentials = ({ status, stdout, stderr }) => ({
  status,
  stdout: status === 129 ? '' : stdout,
  messages: [...new Set(stderr.match(/^(fatal|error|warning): .*/gm))],
});

/** Replaces `node bin/refsift.js` with the executable, also after a wrapper such as `setpriv`. */
function withExecutable(command) {
  const start = command.findIndex((word, i) => word === process.execPath && command[i + 1] === CLI);
  return start < 0 ? command : command.toSpliced(start, 2, EXECUTABLE);
}

class Sandbox {
  constructor(git = 'git') {
    this.git = git;
    this.root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'refsift-test-')));
    const launcher = `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`;
    this.write(TESTS_EXECUTABLE ? 'under-node/refsift' : 'bin/refsift', launcher, 0o755);
    if (TESTS_EXECUTABLE) {
      fs.mkdirSync(this.path('bin'));
      fs.symlinkSync(EXECUTABLE, this.path('bin/refsift'));
    }
    const programs = TESTS_EXECUTABLE ? pathWithoutNode(this.path('programs')) : process.env.PATH;
    this.write(
      '.gitconfig',
      '[user]\nname = Tester\nemail = tester@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n',
    );
    this.env = {
      PATH: [this.path('bin'), ...(path.isAbsolute(git) ? [path.dirname(git)] : []), programs].join(path.delimiter),
      HOME: this.root,
      LC_ALL: 'C',
      TZ: 'America/New_York',
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_CEILING_DIRECTORIES: this.root,
      GIT_TEST_DATE_NOW: String(NOW),
      REFSIFT_CACHE_DIR: this.path('cache'),
    };
  }

  path(...names) {
    return path.join(this.root, ...names);
  }

  write(name, contents, mode) {
    const file = bytes(path.resolve(this.root, name));
    fs.mkdirSync(bytes(path.dirname(file.toString('latin1'))), { recursive: true });
    fs.rmSync(file, { force: true });
    fs.writeFileSync(file, contents, { encoding: 'latin1', mode });
    return file.toString('latin1');
  }

  run(program, args, { cwd = this.root, env, input = '', ...options } = {}) {
    // A test that loads its own code into the CLI can do that only under Node.
    const usesExecutable = TESTS_EXECUTABLE && !env?.NODE_OPTIONS?.includes('--require');
    if (TESTS_EXECUTABLE && !usesExecutable) env = { PATH: `${this.path('under-node')}:${this.env.PATH}`, ...env };
    const [file, ...rest] = usesExecutable ? withExecutable([program, ...args]) : [program, ...args];
    const result = spawnSync(file, rest, {
      cwd,
      env: { ...this.env, ...env },
      input: typeof input === 'string' ? bytes(input) : input,
      maxBuffer: 2 ** 30,
      timeout: TIMEOUT,
      ...options,
    });
    if (result.error && result.error.code !== 'EPIPE') throw result.error;
    const [stdout, stderr] = [result.stdout, result.stderr].map((stream) => stream?.toString('latin1') ?? '');
    return { status: result.status ?? result.signal, stdout, stderr };
  }

  /** A directory that need not be a repository yet. */
  at(name) {
    return new Repo(this, this.path(name));
  }

  init(name, ...options) {
    this.at('.').git(['init', '-q', '--template=', ...options, name]);
    return this.at(name);
  }

  remove() {
    fs.rmSync(this.root, { recursive: true, force: true });
  }
}

class Repo {
  seconds = NOW - 400 * 86400;

  constructor(sandbox, directory) {
    this.sandbox = sandbox;
    this.dir = directory;
  }

  get gitDir() {
    return fs.existsSync(path.join(this.dir, '.git')) ? path.join(this.dir, '.git') : this.dir;
  }

  /** A path inside the Git directory. */
  path(name) {
    return path.join(this.gitDir, name);
  }

  write(name, contents) {
    return this.sandbox.write(this.path(name), contents);
  }

  tryGit(args, options = {}) {
    const date = `${(this.seconds += 3600)} +0100`;
    const env = { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, ...options.env };
    return this.sandbox.run(this.sandbox.git, words(args), { cwd: this.dir, ...options, env });
  }

  git(args, options) {
    return succeeded(this.tryGit(args, options)).replace(/\n$/, '');
  }

  /** The quick tests call the CLI inside their own process where they can, because starting Node is most of their time. */
  refsift(args, { cwd = this.dir, env, input = '', ...others } = {}) {
    if (process.env.REFSIFT_TEST_TARGET || env?.NODE_OPTIONS || Object.keys(others).length > 0)
      return this.sandbox.run(process.execPath, [CLI, ...words(args)], { cwd, env, input, ...others });
    const options = { env: { ...this.sandbox.env, ...env }, input: input.toString('latin1'), timeout: TIMEOUT };
    return require('./in-process').runInProcess(['-C', cwd, ...words(args)].map(utf8), options);
  }

  /** The output of a refsift command that must succeed in silence. */
  output(args, options) {
    const result = this.refsift(args, options);
    if (result.stderr) throw new Error(`unexpected message: ${result.stderr}`);
    return succeeded(result);
  }

  names(args = [], options) {
    return lines(this.output(['list', '--format=%(refname)', ...words(args)], options));
  }

  shell(script, options) {
    return this.sandbox.run('bash', ['-c', script], { cwd: this.dir, ...options });
  }

  commit(message = 'change') {
    this.git(['commit', '-q', '--allow-empty', '--allow-empty-message', '--cleanup=verbatim', '-F', '-'], {
      input: message,
    });
    return this.git('rev-parse HEAD');
  }

  /** Takes `{ name: id }`. */
  setRefs(refs) {
    this.git('update-ref --stdin', {
      input: Object.entries(refs)
        .map(([name, id]) => `update ${name} ${id}\n`)
        .join(''),
    });
  }

  /** Writes any content as a loose object, including what Git would refuse to make. */
  object(type, content, hash = 'sha1') {
    const stored = bytes(`${type} ${content.length}\0${content}`);
    const id = createHash(hash).update(stored).digest('hex');
    this.write(`objects/${id.slice(0, 2)}/${id.slice(2)}`, deflateSync(stored));
    return id;
  }

  /** Makes many commits at once from `{ parents, date }`, where parents are indexes. Returns their ids. */
  importCommits(commits, from) {
    const stream = commits.map(({ parents, date = 1500000000 }, i) => {
      const [first = from, ...others] = parents.map((parent) => `:${parent + 1}`);
      const links = (first ? `from ${first}\n` : '') + others.map((other) => `merge ${other}\n`).join('');
      const message = `${path.basename(this.dir)} ${this.seconds} ${i}\n`;
      return `${first ? '' : 'reset refs/import\n'}commit refs/import\nmark :${i + 1}\ncommitter C <c@example.com> ${date} +0000\ndata ${message.length}\n${message}${links}`;
    });
    this.git(['fast-import', '--quiet', '--force', `--export-marks=${this.path('marks')}`], { input: stream.join('') });
    this.git('update-ref -d refs/import');
    return lines(fs.readFileSync(this.path('marks'), 'latin1')).map((line) => line.split(' ')[1]);
  }

  importLine(length, from) {
    return this.importCommits(
      Array.from({ length }, (_, i) => ({ parents: i ? [i - 1] : [], date: 1500000000 + i })),
      from,
    );
  }

  /** Far quicker than Git for very many refs. */
  writePackedRefs(names, id) {
    this.write(
      'packed-refs',
      `# pack-refs with: peeled fully-peeled sorted \n${names
        .toSorted()
        .map((name) => `${id} ${name}\n`)
        .join('')}`,
    );
  }

  expectLikeGit(args, options) {
    const theirs = this.tryGit(args, options);
    expect({ args, ...essentials(this.refsift(args, options)) }).toEqual({ args, ...essentials(theirs) });
    return theirs.stdout;
  }
}

function succeeded({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(`exit status ${status}: ${stderr}`);
  return stdout;
}

/** A sandbox that is removed when the test file is done. */
function useSandbox(git) {
  const sandbox = new Sandbox(git);
  afterAll(() => sandbox.remove());
  return sandbox;
}

/** A test that is skipped, visibly, when a program is missing. In CI a missing program fails it instead. */
const testWith = (...programs) => (process.env.CI || programs.every(hasProgram) ? test : test.skip);

/** Whether this is the Git that refsift matches, 2.56, or a later one. */
function isModernGit(git) {
  const { stdout } = spawnSync(git, ['version'], { encoding: 'utf8' });
  const [, major, minor] = /(\d+)\.(\d+)/.exec(stdout ?? '')?.map(Number) ?? [];
  return major > 2 || (major === 2 && minor >= 56);
}

/** A test that is skipped, visibly, without Git 2.56. It fails instead in CI, or if REFERENCE_GIT names another program. */
function testWithReferenceGit(name, body) {
  if (isModernGit(REFERENCE_GIT)) test(name, body);
  else if (process.env.CI || process.env.REFERENCE_GIT)
    test(name, () => {
      throw new Error(`set REFERENCE_GIT to the path of Git 2.56 or later, which '${REFERENCE_GIT}' is not`);
    });
  else test.skip(`${name} (needs REFERENCE_GIT)`, body);
}

module.exports = {
  bytes,
  CLI,
  essentials,
  EXECUTABLE,
  hasProgram,
  isModernGit,
  lines,
  NOW,
  REFERENCE_GIT,
  ROOT,
  Sandbox,
  TESTS_EXECUTABLE,
  testWith,
  testWithReferenceGit,
  useSandbox,
  utf8,
};
