const fc = require('fast-check');

const check = (property, numRuns = 300) => fc.assert(property, { seed: 1, numRuns });
const stringOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));

module.exports = { check, stringOf };
