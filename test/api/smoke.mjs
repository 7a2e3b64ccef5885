// Both libraries in any runtime, after a build. scripts/check-runtimes.mjs runs this under Bun and Deno.
// With `denied` as its argument it expects to have been given no permissions.
import assert from 'node:assert/strict';
import process from 'node:process';
import * as sync from '../../dist/index.mjs';
import * as promises from '../../dist/promises.mjs';

const QUERY = { pageSize: 3, sort: '-creatordate', fields: ['refname', 'subject', 'ahead-behind:main', 'landed:main'] };

for (const name of ['files.git', 'reftable-sha256.git']) {
  const url = new URL(`../fixtures/${name}`, import.meta.url);
  const pages = [sync, promises].map(async (library) =>
    (await library.openRepository(url, { cache: false })).page(QUERY),
  );
  if (process.argv.includes('denied'))
    await Promise.all(pages.map((page) => assert.rejects(page, (error) => error instanceof sync.RefsiftError)));
  else {
    const [one, other] = await Promise.all(pages);
    assert.equal(one.refs.length, 3);
    assert.deepEqual(other.refs, one.refs);
  }
}
console.log('ok');
