const fs = require('node:fs');
const { testWith, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
// The installed Git may lack %(signature), but its log has the same facts.
const FIELDS =
  '%(signature:grade)|%(signature:signer)|%(signature:key)|%(signature:fingerprint)|%(signature:primarykeyfingerprint)|%(signature)';
const PLACEHOLDERS = '%G?|%GS|%GK|%GF|%GP|%GG';

function expectVerdicts(repo, grades) {
  const branches = ['main', 'tampered'];
  const ours = branches.map((branch) => repo.output(`list --format=${FIELDS} refs/heads/${branch}`));
  expect(ours).toEqual(branches.map((branch) => `${repo.git(`log -1 --format=${PLACEHOLDERS} ${branch}`)}\n`));
  expect(ours.map((verdict) => verdict[0]).join('')).toBe(grades);
}

function signAndTamper(repo) {
  repo.git('commit -qS --allow-empty -m signed', {
    env: { GIT_COMMITTER_DATE: `${Math.floor(Date.now() / 1000)} +0000` },
  });
  repo.setRefs({ 'refs/heads/tampered': repo.object('commit', `${repo.git('cat-file commit HEAD')} and changed\n`) });
}

testWith('ssh-keygen')('SSH signatures: good, by an unknown key, and bad', () => {
  const repo = sandbox.init('ssh');
  sandbox.run('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', 'key']);
  for (const setting of [
    'gpg.format ssh',
    `user.signingKey ${sandbox.path('key')}`,
    'gpg.ssh.allowedSignersFile ~/signers',
  ])
    repo.git(`config ${setting}`);
  signAndTamper(repo);
  sandbox.write('signers', `tester@example.com ${fs.readFileSync(sandbox.path('key.pub'))}`);
  expectVerdicts(repo, 'GB');
  sandbox.write('signers', '');
  expectVerdicts(repo, 'UB');
});

testWith('gpg', 'gpgconf')('OpenPGP signatures: good, bad, and with no key', () => {
  const repo = sandbox.init('gpg');
  try {
    sandbox.run('gpg', [
      '--batch',
      '--passphrase=',
      '--quick-generate-key',
      'Tester <tester@example.com>',
      'ed25519',
      'sign',
      'never',
    ]);
    sandbox.run('gpg', ['--check-trustdb']);
    signAndTamper(repo);
    expectVerdicts(repo, 'GB');
  } finally {
    sandbox.run('gpgconf', ['--kill', 'all']);
  }
  fs.rmSync(sandbox.path('.gnupg/pubring.kbx'));
  sandbox.run('gpg', ['--list-keys']);
  expectVerdicts(repo, 'EE');
});

test('an X.509 signature goes to the configured program, which no shell reads', () => {
  const repo = sandbox.init('x509');
  const signature = 'gpgsig -----BEGIN SIGNED MESSAGE-----\n x\n -----END SIGNED MESSAGE-----';
  const person = 'A <a@example.com> 1 +0000';
  repo.setRefs({
    'refs/heads/main': repo.object(
      'commit',
      `tree ${repo.object('tree', '')}\nauthor ${person}\ncommitter ${person}\n${signature}\n\nm\n`,
    ),
  });
  const program = sandbox.write(
    'my gpgsm; true',
    '#!/bin/sh\necho "$1 $2 $4" >&2\necho "[GNUPG:] GOODSIG KEY Some One"\n',
    0o755,
  );
  const verdict = repo.output([
    '-c',
    `gpg.x509.program=${program}`,
    'list',
    '--format=%(signature:grade) %(signature:signer) %(signature)',
  ]);
  expect(verdict).toBe('U Some One --status-fd=1 --verify -\n\n');
});
