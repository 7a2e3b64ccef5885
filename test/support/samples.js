const { utf8 } = require('./sandbox');

/** Messages that break naive quoting, as bytes. */
const AWKWARD_MESSAGES = [
  `it's "quoted" \\ and \\' $HOME \`id\` $(id) !! @x %s [expr 1] {a} ; | & < > *\n`,
  'line one\nline two\r\n\ttabbed\f\v\n\n\ntrailing backslash \\',
  utf8('naïve 日本語 🙂 e\u0301 \u2028 \uef80\n'),
  'not UTF-8: caf\xe9 \xff\xfe \xed\xa0\x80 \xc0\xaf\n',
  '=HYPERLINK("http://example.com","x"),+1\n',
  "'=already marked\n",
  '\x1b[31mred\x07\x7f <b>bold</b> **x** | _y_ [a](b) &amp;\n',
];

/** A main line with tags of both kinds, a merged and an open topic, and upstreams that are ahead, behind and gone. */
function sampleRepository(sandbox, name = 'sample') {
  const repo = sandbox.init(name);
  sandbox.write(`${name}/dir/file`, 'content\n');
  repo.git('add .');
  repo.commit('Start\n');
  repo.git('tag -m First v1.0.0');
  repo.git('checkout -qb merged');
  repo.commit('Merged work\n\nBody.\n\nSigned-off-by: Tester <tester@example.com>\n');
  repo.git('checkout -q main');
  repo.commit('Fix "quotes"\n');
  repo.git('tag v1.1.0-rc.1');
  repo.git('merge -q --no-ff -m Merge merged');
  repo.git('tag -m Second v1.1.0');
  repo.git('checkout -qb topic main~1');
  repo.commit('Open work\n');
  repo.git('checkout -q main');
  repo.git('remote add origin ../nowhere');
  repo.setRefs({
    'refs/remotes/origin/main': 'main~1',
    'refs/remotes/origin/topic': 'main',
    'refs/tags/blob': 'main:dir/file',
  });
  for (const branch of ['main', 'topic', 'merged']) {
    repo.git(`config branch.${branch}.remote origin`);
    repo.git(`config branch.${branch}.merge refs/heads/${branch}`);
  }
  return repo;
}

function withRefs(sandbox, name, names) {
  const made = sandbox.init(name);
  made.writePackedRefs(names, made.importLine(1)[0]);
  return made;
}

module.exports = { AWKWARD_MESSAGES, sampleRepository, withRefs };
