const { useSandbox } = require('../support/sandbox');

const repo = useSandbox().init('repo');

// Git 2.56 gives these answers. An older Git takes `https` for a key.
test.each([
  ['https://example.com/7', ''],
  ['Acked-by: Bo\nhttps://example.com/7', ''],
  ['Signed-off-by: Bo\nhttps://example.com/7', 'Signed-off-by: Bo'],
  ['Link: https://example.com/7', 'Link: https://example.com/7'],
  ['https ://example.com/7', 'https: //example.com/7'],
])('a line that is a URL is no trailer: %j', (paragraph, expected) => {
  repo.commit(`Subject\n\n${paragraph}\n`);
  expect(repo.output('list --format=%(trailers:only,separator=|)')).toBe(`${expected}\n`);
});
