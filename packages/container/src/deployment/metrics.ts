import { activeMeter, type BatchObservableCallback, type Meter, SECONDS } from '@beanery/telemetry';
import { PooledComponent } from '../components/pool.ts';
import type { Source } from '../components/source.ts';

/** Waits, pool use and failed calls, for an OpenTelemetry SDK. */
export class CallMetrics {
  private readonly waits;
  private readonly failures;
  readonly stop: () => void;

  static ifWanted(sources: Iterable<Source>): CallMetrics | undefined {
    const meter = activeMeter();
    const pools = [...sources].filter((source) => source instanceof PooledComponent);
    return meter && new CallMetrics(meter, pools);
  }

  private constructor(meter: Meter, pools: PooledComponent[]) {
    this.waits = meter.createHistogram('beanery.lock.wait.duration', {
      ...SECONDS,
      description: 'How long the calls that had to wait for a lock or an instance waited',
    });
    this.failures = meter.createCounter('beanery.call.failures', { unit: '{call}', description: 'Calls that failed' });
    const used = meter.createObservableGauge('beanery.pool.used', {
      unit: '{instance}',
      description: 'Busy instances',
    });
    const limit = meter.createObservableGauge('beanery.pool.limit', { unit: '{instance}', description: 'Pool sizes' });
    const observe: BatchObservableCallback = (result) => {
      for (const { definition, guard } of pools) {
        result.observe(used, guard.holders.length, { 'beanery.component': definition.name });
        result.observe(limit, guard.size, { 'beanery.component': definition.name });
      }
    };
    meter.addBatchObservableCallback(observe, [used, limit]);
    this.stop = () => meter.removeBatchObservableCallback(observe, [used, limit]);
  }

  recordWait(method: string, millis: number): void {
    this.waits.record(millis / 1000, { 'code.function.name': method });
  }

  countFailure(method: string): void {
    this.failures.add(1, { 'code.function.name': method });
  }
}
