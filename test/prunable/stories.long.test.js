const { run } = require('./run');

test('after random actions, deleting all that --prunable lists loses no work, and Git refuses none', () => {
  const { failures, verdicts } = run({ cases: 60 });
  expect(failures).toEqual([]);
  expect(Object.keys(verdicts)).toEqual(expect.arrayContaining(['in-use', 'protected', 'open', 'merged', 'landed']));
});
