module.exports = {
  roots: ['test'],
  testMatch: ['**/*.test.js'],
  testTimeout: 300_000,
  moduleFileExtensions: ['js', 'ts', 'json'],
  // The source, and the two dependencies that are ES modules.
  transform: { '\\.ts$|node_modules/(chalk|get-east-asian-width)/': '<rootDir>/test/support/transform.js' },
  transformIgnorePatterns: [],
};
