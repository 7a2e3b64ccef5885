const { bytes, testWith, useSandbox } = require('../support/sandbox');
const { AWKWARD_MESSAGES } = require('../support/samples');

const sandbox = useSandbox();
const repo = sandbox.init('repo');
const tree = repo.object('tree', '');
const person = 'A <a@example.com> 1 +0000';
AWKWARD_MESSAGES.forEach((message, i) =>
  repo.setRefs({
    [`refs/heads/${i}`]: repo.object('commit', `tree ${tree}\nauthor ${person}\ncommitter ${person}\n\n${message}`),
  }),
);

/** Left to themselves, Perl drops carriage returns from a script file, and Tcl decodes one by the locale. */
const HOW_TO_READ = { perl: ['-0777', '-ne', 'eval'], tcl: ['-encoding', 'iso8859-1'] };
const LANGUAGES = [
  { style: 'shell', program: 'sh', prelude: '', statement: (value) => `printf '%%s\\0' ${value}` },
  { style: 'perl', program: 'perl', prelude: '', statement: (value) => `print ${value}, "\\0";` },
  {
    style: 'python',
    program: 'python3',
    prelude: '# coding: latin-1\nimport sys\n',
    statement: (value) => `sys.stdout.buffer.write(${value}.encode("latin-1") + b"\\0")`,
  },
  {
    style: 'tcl',
    program: 'tclsh',
    prelude: 'fconfigure stdout -translation binary\n',
    statement: (value) => `puts -nonewline ${value}; puts -nonewline "\\0"`,
  },
];

for (const { style, program, prelude, statement } of LANGUAGES)
  testWith(program).each(['%(contents)', '%(if)%(refname)%(then)%(contents)%(end)'])(
    `${program} reads back %s`,
    (value) => {
      // Git leaves a carriage return as it is in a Python literal, which Python takes for the end of the line.
      const isLeftOut = (message) => style === 'python' && message.includes('\r');
      const wanted = AWKWARD_MESSAGES.flatMap((message, i) => (isLeftOut(message) ? [] : `refs/heads/${i}`));
      const script = sandbox.write(
        'script',
        bytes(prelude + repo.output(['list', `--${style}`, `--format=${statement(value)}`, ...wanted])),
      );
      const { stdout, stderr } = sandbox.run(program, [...(HOW_TO_READ[style] ?? []), script]);
      expect(stderr).toBe('');
      expect(stdout.split('\0').slice(0, -1)).toEqual(AWKWARD_MESSAGES.filter((message) => !isLeftOut(message)));
    },
  );

test.each(LANGUAGES)('--$style is byte for byte what Git prints', ({ style }) => {
  repo.expectLikeGit(['for-each-ref', `--${style}`, '--format=%(contents) %(align:70,middle)%(subject)%(end)']);
});
