const assert = require('node:assert/strict');
const path = require('node:path');

/** Compiles a C file of this folder, and returns the variable that loads it into a program. Needs Linux and `cc`. */
function preload(sandbox, name) {
  const library = sandbox.path(`${name}.so`);
  const source = path.join(__dirname, `${name}.c`);
  const { status, stderr } = sandbox.run('cc', ['-shared', '-fPIC', '-o', library, source, '-ldl']);
  assert.equal(status, 0, stderr);
  return { LD_PRELOAD: library };
}

module.exports = { preload };
