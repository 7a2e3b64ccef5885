// `node:fs`, with a switch that makes chosen operations go wrong. The product does all its I/O in lib/system, through
// these functions.
const fs = require('node:fs');

const OPERATIONS = [
  ...['access', 'close', 'exists', 'fstat', 'lstat', 'mkdir', 'open', 'opendir', 'read', 'readdir', 'readFile'],
  ...['readlink', 'realpath', 'rename', 'rm', 'stat', 'utimes', 'writeFile'],
];
const READS = ['read', 'readFile'];

/** Each takes the operation's name, the real function and its arguments. */
const FAULTS = {
  error(name, real, args) {
    // These fail as Linux and Node make them: a descriptor is freed anyway, and a full disk leaves half a file.
    if (name === 'exists') return false;
    if (name === 'close') real(...args);
    if (name === 'writeFile') real(args[0], args[1].subarray(0, args[1].length >> 1), args[2]);
    throw Object.assign(new Error(`EIO: i/o error, ${name}`), { code: 'EIO', errno: -5, syscall: name });
  },
  'short read'(name, real, args) {
    if (name !== 'read') return real(...args);
    const [descriptor, target, offset = 0, length = target.length - offset, position = null] = args;
    // A small file comes in pieces too, however large the buffer is.
    const most = Math.min(length, fs.fstatSync(descriptor).size);
    return real(descriptor, target, offset, Math.min(length, Math.ceil(most / 2) || 1), position);
  },
  'early end'(name, real, args) {
    if (name === 'read') return 0;
    return name === 'readFile' ? Buffer.alloc(0) : real(...args);
  },
};

let watch;

function wrap(name, real) {
  return (...args) => {
    if (!watch) return real(...args);
    const { operations, fault, at, lasts } = watch;
    const number = operations.push(name) - 1;
    if (name === 'close') watch.openFiles--;
    const result = number === at || (lasts && number > at) ? FAULTS[fault](name, real, args) : real(...args);
    if (name === 'open') watch.openFiles++;
    return result;
  };
}

const faultyFs = {
  ...fs,
  ...Object.fromEntries(OPERATIONS.map((name) => [`${name}Sync`, wrap(name, fs[`${name}Sync`])])),
};
faultyFs.realpathSync.native = wrap('realpath', fs.realpathSync.native);

/**
 * Runs `action` with the `fault` at operation number `at`, and at every later one if it `lasts`. Returns the action's
 * result, the names of its operations and how many files it left open.
 */
function withFault({ fault, at = Infinity, lasts = false }, action) {
  const watched = (watch = { fault, at, lasts, operations: [], openFiles: 0 });
  try {
    return { ...action(), operations: watched.operations, openFiles: watched.openFiles };
  } finally {
    watch = undefined;
  }
}

/** The ways in which an operation can go wrong. */
const faultsOf = (operation) => (READS.includes(operation) ? Object.keys(FAULTS) : ['error']);

module.exports = { faultsOf, faultyFs, withFault };
