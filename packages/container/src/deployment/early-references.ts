import { IllegalStateError } from '@beanery/core';
import { type Callable, Reference, type Referent } from '../components/reference.ts';
import { isAsyncFunction, ownAnnotations } from '../decorators/annotations.ts';
import { ConcurrentAccessError } from '../errors.ts';
import { labelOf } from '../plan/class-view.ts';
import { type Class, isClass } from '../tokens.ts';

const SHARED_KINDS = new Set(['Singleton', 'Stateless', 'MessageDriven', 'RequestScoped']);

interface Prospect {
  /** Undefined until `start()` has been called. It settles once the plan is known, or has failed. */
  planned(): Promise<unknown> | undefined;
  /** Throws until then. */
  lookup(type: Class): any;
}

export function canReferEarly(token: unknown): token is Class {
  return isClass(token) && ownAnnotations(token).some(({ decorator }) => SHARED_KINDS.has(decorator));
}

/** The references that `get()` has handed out before the plan was known. */
export class EarlyReferences {
  private readonly prospect: Prospect;
  private readonly references = new Map<Class, Reference>();

  constructor(prospect: Prospect) {
    this.prospect = prospect;
  }

  to(type: Class): object {
    if (!this.references.has(type)) this.references.set(type, earlyReference(type, this.prospect));
    return this.references.get(type)!.proxy;
  }

  /** A deployed component keeps the reference that its users already hold, if there is one. */
  takeOver(type: Class, referent: Referent): object | undefined {
    const reference = this.references.get(type);
    reference?.redirect(referent);
    return reference?.proxy;
  }
}

function earlyReference(type: Class, { planned, lookup }: Prospect): Reference {
  const callable = (key: string | symbol): Callable | undefined => {
    const method = key in Object.prototype ? undefined : methodOf(type, key);
    if (!method) return undefined;
    const label = labelOf(type.name, key);
    const forward = (args: unknown[]) => {
      const deployed = lookup(type);
      // Not through the reference, which may show a spy that calls this very function.
      return deployed === reference.proxy ? reference.callable(key)!(...args) : deployed[key](...args);
    };
    if (isAsyncFunction(method)) {
      return async (...args) => {
        await planned();
        return forward(args);
      };
    }
    return (...args) => {
      try {
        lookup(type);
      } catch (error) {
        if (!(error instanceof IllegalStateError) || !planned()) throw error;
        throw new ConcurrentAccessError(
          `${label} is synchronous and cannot wait, but the container has not started yet. Await start() first, or make it async.`,
        );
      }
      return forward(args);
    };
  };
  const reference = new Reference(type, {
    callable,
    instanceFor: (key) => (key === undefined ? undefined : lookup(type)),
  });
  return reference;
}

/** Without running a getter. */
function methodOf(type: Class, key: string | symbol): unknown {
  for (let prototype = type.prototype; prototype; prototype = Object.getPrototypeOf(prototype)) {
    const found = Object.getOwnPropertyDescriptor(prototype, key);
    if (found) return typeof found.value === 'function' ? found.value : undefined;
  }
  return undefined;
}
