// Runs test/api/smoke.mjs under Bun and Deno. It needs the npm registry, conda-forge and a build.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fetchBun, hostTarget } from './executable/bun.mjs';
import { installFromConda } from './other-node.mjs';

const SMOKE = path.resolve(import.meta.dirname, '../test/api/smoke.mjs');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'refsift-runtimes-'));

function check(program, args) {
  const env = { HOME: scratch, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  assert.equal(execFileSync(program, args, { cwd: scratch, env, encoding: 'utf8', timeout: 120_000 }), 'ok\n');
}

try {
  check(fetchBun(hostTarget()), ['--no-install', SMOKE]);
  const deno = path.join(installFromConda('deno=2', path.join(scratch, 'deno')), 'bin/deno');
  // The permissions that docs/library.md asks for, and then none.
  check(deno, ['run', '--no-prompt', '--allow-read', '--allow-env', '--allow-sys', SMOKE]);
  check(deno, ['run', '--no-prompt', SMOKE, 'denied']);
  console.log('the library runs under Bun and Deno');
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
