import { type Frame, runInFrame } from '@beanery/transaction';
import { Scope } from '../components/scope.ts';
import { OutOfScopeError } from '../errors.ts';
import { drive } from '../steps.ts';
import { Activity } from './gate.ts';
import type { Stage } from './method.ts';

/** Gives the call a request of its own, which ends after its transaction has. */
export function inOwnRequest(next: Stage): Stage {
  return async (call) => {
    const { gate, parent } = call;
    const request = (call.request = new Scope(call.method.runtime.log));
    gate.pending++;
    try {
      return await next(call);
    } finally {
      const frame = new Activity(`the end of the request of ${call.label}`, parent, gate);
      frame.request = request;
      const ending = runInFrame(frame, () => drive(request.end()));
      if (ending) await ending;
      frame.close();
      gate.pending--;
      gate.tellIfDrained();
    }
  };
}

export function openRequest(frame: Frame | undefined): Scope | undefined {
  const request = frame?.request as Scope | undefined;
  return request?.ended === false ? request : undefined;
}

export function requireRequest(frame: Frame | undefined, what: string): Scope {
  const request = openRequest(frame);
  if (request) return request;
  throw new OutOfScopeError(
    frame?.request
      ? `${what} belongs to a request, and was used after that request had ended. Await the work inside the request.`
      : `${what} belongs to a request, and was used outside one. Wrap the work in container.runInRequest().`,
  );
}
