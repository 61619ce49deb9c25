import { describeError, nameOfError, toFailure } from '@beanery/core';
import {
  type Attributes,
  context,
  type Exception,
  propagation,
  ProxyTracerProvider,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  trace,
} from '@opentelemetry/api';

/** A trace as it is stored with work and sent in AMQP headers: `traceparent` and its like. */
export type TraceCarrier = Record<string, string>;

export interface SpanOptions {
  kind?: 'internal' | 'producer' | 'consumer';
  attributes?: Attributes;
  /** Continues a stored trace instead of the active one. */
  from?: TraceCarrier;
}

const KINDS = { internal: SpanKind.INTERNAL, producer: SpanKind.PRODUCER, consumer: SpanKind.CONSUMER };

/** Whether an SDK is registered. Ask once, at start, so that without one nothing is paid per call. */
export function isTracing(): boolean {
  const provider = trace.getTracerProvider() as Partial<ProxyTracerProvider>;
  return !provider.getDelegate || provider.getDelegate() !== new ProxyTracerProvider().getDelegate();
}

/** The active trace, if there is one. */
export function captureTrace(): TraceCarrier | undefined {
  const carrier: TraceCarrier = {};
  propagation.inject(context.active(), carrier);
  return Object.keys(carrier).length > 0 ? carrier : undefined;
}

/** The value of the attribute `error.type`. */
export function errorType(error: unknown): string {
  return nameOfError(error) ?? '_OTHER';
}

/** The SDK would read the error's own message and stack, which lack its causes and may hold a password. */
function exceptionOf(error: unknown): Exception {
  const { name, code } = toFailure(error);
  return { name, code, message: describeError(error), stack: describeError(error, { named: true, stacks: true }) };
}

/** Runs `work` in a span that ends when its result settles. */
export function inSpan<Result>(name: string, options: SpanOptions, work: (span: Span) => Result): Result {
  const { kind = 'internal', attributes, from } = options;
  // A dispatcher's own context belongs to whoever woke it, not to the work that it delivers.
  const parent = from || kind === 'consumer' ? propagation.extract(ROOT_CONTEXT, from ?? {}) : context.active();
  // Asked each time: one taken at import would stay mute where the SDK uses another copy of the API.
  return trace.getTracer('beanery').startActiveSpan(name, { kind: KINDS[kind], attributes }, parent, (span) => {
    const succeed = <Value>(value: Value) => {
      span.end();
      return value;
    };
    const fail = (error: unknown) => {
      span.setAttribute('error.type', errorType(error));
      span.setStatus({ code: SpanStatusCode.ERROR });
      if (span.isRecording()) span.recordException(exceptionOf(error));
      span.end();
      throw error;
    };
    try {
      const result = work(span);
      return result instanceof Promise ? (result.then(succeed, fail) as Result) : succeed(result);
    } catch (error) {
      return fail(error);
    }
  });
}
