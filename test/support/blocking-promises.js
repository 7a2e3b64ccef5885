// `refsift/promises` made to look synchronous, so that tests written for the synchronous library can run through it.
// The asynchronous library runs on a helper thread, and each call blocks until that thread has the answer.
// `npm run test:promises` puts this file in the place of dist/index.js.
const { fileURLToPath } = require('node:url');
const { isMainThread, MessageChannel, receiveMessageOnPort, Worker, workerData } = require('node:worker_threads');
const library = require('../../dist/promises.js');

const LISTENERS = ['onWarning', 'onProgress', 'onError'];
const ITERATING = ['refs', 'format', 'render'];

const sendable = (error) => ({ ...error, message: error.message, cause: error.cause && sendable(error.cause) });
const received = ({ message, cause, ...properties }) =>
  Object.assign(new library.RefsiftError(properties.code, message, cause && { cause: received(cause) }), properties);

/** On the helper thread: performs each call on the object with that number, and numbers the objects that it makes. */
function serve({ port, signal }) {
  const objects = [library];
  const post = (message) => {
    port.postMessage(message);
    Atomics.add(signal, 0, 1);
    Atomics.notify(signal, 0);
  };
  const forward =
    (listener) =>
    (...args) =>
      post({ listener, args: args.map((arg) => (arg instanceof Error ? sendable(arg) : arg)) });
  port.on('message', async ({ target, path, args, listensTo, keeps }) => {
    try {
      for (const listener of listensTo) args[1][listener] = forward(listener);
      const owner = path.length > 1 ? objects[target][path[0]] : objects[target];
      const result = await owner[path.at(-1)](...args);
      post({ result: keeps ? objects.push(result) - 1 : result });
    } catch (error) {
      post({ error: sendable(error) });
    }
  });
}

/** A message is made of the main realm's objects, which Jest's strict comparisons would refuse. */
function inThisRealm(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return Buffer.from(value);
  if (Array.isArray(value)) return Array.from(value, inThisRealm);
  if (typeof value.getTime === 'function') return new Date(value.getTime());
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inThisRealm(item)]));
}

/** A URL cannot be sent to another thread. */
const withSavePath = (query) => (query?.saveRefs?.href ? { ...query, saveRefs: fileURLToPath(query.saveRefs) } : query);

function connect() {
  const { port1: port, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const helper = new Worker(__filename, { workerData: { port: port2, signal }, transferList: [port2] });
  helper.unref();

  function receive() {
    for (;;) {
      const seen = Atomics.load(signal, 0);
      const next = receiveMessageOnPort(port);
      if (next) return inThisRealm(next.message);
      if (Atomics.wait(signal, 0, seen, 240_000) === 'timed-out') throw new Error('refsift/promises did not answer');
    }
  }

  function call(target, path, args, { keeps = false, listeners = {}, listensTo = [] } = {}) {
    port.postMessage({ target, path, args, listensTo, keeps });
    const notices = [];
    let message;
    while ((message = receive()).listener) notices.push(message);
    for (const { listener, args } of notices)
      listeners[listener](...args.map((arg) => (arg?.code ? received(arg) : arg)));
    if (message.error) throw received(message.error);
    return message.result;
  }

  function iterator(target, listeners) {
    const step = (method) => () => call(target, [method], [], { listeners });
    return {
      next: step('next'),
      return: step('return'),
      [Symbol.iterator]() {
        return this;
      },
    };
  }

  /** Any property is a method, or an object of methods as `cache` is. */
  const remote = (target, listeners, path = []) =>
    new Proxy(() => undefined, {
      get: (_, name) =>
        typeof name === 'string' && name !== 'then' ? remote(target, listeners, [...path, name]) : undefined,
      apply(_, __, args) {
        const keeps = ITERATING.includes(path[0]);
        const result = call(target, path, args.map(withSavePath), { keeps, listeners });
        return keeps ? iterator(result, listeners) : result;
      },
    });

  const opener =
    (name) =>
    (place, listeners = {}) => {
      const listensTo = LISTENERS.filter((listener) => listeners[listener]);
      const options = Object.fromEntries(Object.entries(listeners).filter(([key]) => !listensTo.includes(key)));
      return remote(call(0, [name], [place?.href ?? place, options], { keeps: true, listeners, listensTo }), listeners);
    };
  const openers = Object.keys(library).filter((name) => name.startsWith('open'));
  return { ...library, ...Object.fromEntries(openers.map((name) => [name, opener(name)])) };
}

if (!isMainThread && workerData?.signal) serve(workerData);
else module.exports = connect();
