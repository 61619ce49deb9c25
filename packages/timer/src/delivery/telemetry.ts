import type { Lane, Work } from '@beanery/store';
import { activeMeter, captureTrace, inSpan, isTracing, SECONDS, type TraceCarrier } from '@beanery/telemetry';
import { labelOfLane, ownerOfLane } from '../stored/lanes.ts';

/** Spans and metrics of timers. Without an SDK each method does nothing. */
export class TimerTelemetry {
  private readonly tracing = isTracing();
  private readonly meter = activeMeter();
  private readonly lateness = this.meter?.createHistogram('beanery.timer.lateness', {
    ...SECONDS,
    description: 'How long after its due time a timer callback began',
  });
  private readonly failures = this.meter?.createCounter('beanery.timer.failures', {
    unit: '{attempt}',
    description: 'Failed attempts at timer callbacks',
  });

  capture(): TraceCarrier | undefined {
    return this.tracing ? captureTrace() : undefined;
  }

  trace(work: Work, from: TraceCarrier | undefined, callback: () => Promise<unknown>): Promise<unknown> {
    if (!this.tracing) return callback();
    const attributes = { ...component(work.lane), 'beanery.timer.id': work.id, 'beanery.timer.attempt': work.attempts };
    return inSpan(`timer ${labelOfLane(work.lane)}`, { kind: 'consumer', attributes, from }, callback);
  }

  began(work: Work, now: number): void {
    this.lateness?.record(Math.max(0, now - work.dueAt) / 1000, component(work.lane));
  }

  failed(work: Work, final: boolean): void {
    this.failures?.add(1, { ...component(work.lane), 'beanery.timer.final': final });
  }
}

function component(lane: Lane) {
  return { 'beanery.component': ownerOfLane(lane) };
}
