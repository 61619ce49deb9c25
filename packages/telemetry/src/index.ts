export type { Attributes, BatchObservableCallback, Meter, ObservableCallback } from '@opentelemetry/api';
export { separateTrace } from './headers.ts';
export { activeMeter, SECONDS } from './metrics.ts';
export { captureTrace, errorType, inSpan, isTracing, type TraceCarrier } from './tracing.ts';
