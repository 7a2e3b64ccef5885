const { sampleRepository } = require('../support/samples');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);

test('tag columns drop the carriage return of a line', () => {
  repo.expectLikeGit('tag --column --format=%(refname)%0d');
});
