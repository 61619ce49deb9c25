import type { Class } from '../tokens.ts';

/** Where to look for each class of Node's that components extend, so that only a likely module is loaded. */
const MODULES: Record<string, readonly string[]> = {
  EventEmitter: ['events'],
  EventEmitterAsyncResource: ['events'],
  AsyncResource: ['async_hooks'],
  AsyncLocalStorage: ['async_hooks'],
  Stream: ['stream'],
  Readable: ['stream'],
  Writable: ['stream'],
  Duplex: ['stream'],
  Transform: ['stream'],
  PassThrough: ['stream'],
  Server: ['net', 'tls', 'http', 'https'],
  Socket: ['net', 'dgram'],
  TLSSocket: ['tls'],
  Agent: ['http', 'https'],
  Console: ['console'],
  Worker: ['worker_threads'],
  ChildProcess: ['child_process'],
};

/** Whether the class is one of Node's or of the language's own. */
export function isBuiltIn(type: Class): boolean {
  const { name } = type;
  if (Object.hasOwn(MODULES, name)) {
    return MODULES[name]!.some((id) => Reflect.get(process.getBuiltinModule(id)!, name) === type);
  }
  // What an application puts on the global object is enumerable.
  return (
    Object.getOwnPropertyDescriptor(globalThis, name)?.enumerable === false && Reflect.get(globalThis, name) === type
  );
}
