import { propagation, ROOT_CONTEXT } from '@opentelemetry/api';
import type { TraceCarrier } from './tracing.ts';

/** These belong to the trace even on a node with no propagator, since another node may handle the message. */
const W3C_HEADERS = ['traceparent', 'tracestate', 'baggage'];

type Header<Value> = readonly [name: string, value: Value];

/** Parts a message's headers into those that carry its trace, under the propagator's names, and the others. */
export function separateTrace<Value>(headers: readonly Header<Value>[]): {
  trace: TraceCarrier | undefined;
  others: Header<Value>[];
} {
  if (headers.length === 0) return { trace: undefined, others: [] };
  const traced = new Map<string, string>();
  const taken = new Set<Header<Value>>();
  const take = (wanted: string) => {
    // Other programs write names as HTTP does, in any case: X-B3-TraceId for x-b3-traceid.
    const lowerCase = wanted.toLowerCase();
    const header =
      headers.find(([name]) => name === wanted) ?? headers.find(([name]) => name.toLowerCase() === lowerCase);
    if (!header) return undefined;
    taken.add(header);
    traced.set(wanted, String(header[1]));
    return traced.get(wanted);
  };
  for (const name of W3C_HEADERS) if (headers.some((header) => header[0] === name)) take(name);
  try {
    for (const name of propagation.fields()) take(name);
    // A propagator reads more than it lists as fields, such as Jaeger's uberctx-… baggage, so watch it read.
    propagation.extract(ROOT_CONTEXT, headers, {
      keys: () => headers.map(([name]) => name),
      get: (_, key) => take(key),
    });
  } catch {
    // A header that the propagator chokes on would fail each delivery too, so the message goes without its trace.
    traced.clear();
  }
  return {
    trace: traced.size > 0 ? Object.fromEntries(traced) : undefined,
    others: headers.filter((header) => !taken.has(header)),
  };
}
