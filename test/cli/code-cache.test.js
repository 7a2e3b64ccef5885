const { CLI, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

// V8 rejects a cache in silence, as it does once a flag has changed, and every command is then slower.
test.each(['list', 'branch'])('%s starts from a code cache', (command) => {
  const watcher = sandbox.write(
    'watcher.js',
    `const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      constructor(...args) {
        super(...args);
        console.error('rejected:', this.cachedDataRejected);
      }
    };`,
  );
  const repo = sandbox.init(command);
  expect(sandbox.run(process.execPath, ['--require', watcher, CLI, command], { cwd: repo.dir })).toEqual({
    status: 0,
    stdout: '',
    stderr: 'rejected: false\n',
  });
});
