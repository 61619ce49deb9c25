import { createNoopMeter, type Meter, metrics } from '@opentelemetry/api';

/** The meter of the registered SDK, or undefined without one. Ask once, at start. */
export function activeMeter(): Meter | undefined {
  const meter = metrics.getMeter('beanery');
  return meter === createNoopMeter() ? undefined : meter;
}

/** Histogram options for a time in seconds. The SDK's default buckets suit milliseconds. */
export const SECONDS = {
  unit: 's',
  advice: { explicitBucketBoundaries: [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60] },
};
