module.exports = {
  roots: ['test'],
  testMatch: ['**/*.test.js'],
  testTimeout: 300_000,
  moduleFileExtensions: ['js', 'ts', 'json'],
  transform: { '\\.ts$': '<rootDir>/test/support/transform.js' },
};
