export { activeMeter, SECONDS } from './metrics.ts';
export { captureTrace, inSpan, isTracing, type TraceCarrier } from './tracing.ts';
