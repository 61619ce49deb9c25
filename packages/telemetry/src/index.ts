export type { Attributes, BatchObservableCallback, Meter, ObservableCallback } from '@opentelemetry/api';
export { activeMeter, SECONDS } from './metrics.ts';
export { captureTrace, errorType, inSpan, isTracing, type TraceCarrier } from './tracing.ts';
