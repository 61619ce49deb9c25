import type { Lane, Store, Work } from '@beanery/store';
import {
  activeMeter,
  type Attributes,
  captureTrace,
  errorType,
  inSpan,
  isTracing,
  type Meter,
  type ObservableCallback,
  SECONDS,
} from '@beanery/telemetry';
import type { Target } from './destination.ts';
import { type Envelope, envelopeOf, messageIdOf } from './envelope.ts';
import { isReplyAddress, subscriptionOf } from './lanes.ts';
import type { Listener } from './receiving/listener.ts';

const MESSAGES = { unit: '{message}' };

function createInstruments(meter: Meter) {
  const counter = (name: string, description: string) => meter.createCounter(name, { ...MESSAGES, description });
  const seconds = (name: string, description: string) => meter.createHistogram(name, { ...SECONDS, description });
  return {
    sent: counter('messaging.client.sent.messages', 'Messages that the application tried to send.'),
    consumed: counter('messaging.client.consumed.messages', 'Deliveries to listeners.'),
    sending: seconds('messaging.client.operation.duration', 'How long a send took.'),
    processing: seconds('messaging.process.duration', 'How long a delivery took, its commit included.'),
    failures: counter('beanery.message.failures', 'Deliveries that failed.'),
    deadLetters: counter('beanery.message.dead_letters', 'Messages that were given up.'),
    expired: counter('beanery.message.expired', 'Messages dropped at the end of their time to live.'),
    depth: meter.createObservableGauge('beanery.queue.depth', { ...MESSAGES, description: 'Messages not yet done.' }),
  };
}

/** Spans and metrics, named as the OpenTelemetry messaging conventions name them. */
export class Telemetry {
  private readonly store: Store;
  private readonly system: string;
  private readonly tracing = isTracing();
  private readonly instruments: ReturnType<typeof createInstruments> | undefined;
  /** The lanes measured last time, so that one that has emptied reports 0 and not its last depth. */
  private measured = new Map<string, Attributes>();

  /** Undefined where no SDK is registered. */
  static ifActive(store: Store, system: string): Telemetry | undefined {
    const meter = activeMeter();
    return meter || isTracing() ? new Telemetry(store, system, meter) : undefined;
  }

  private constructor(store: Store, system: string, meter: Meter | undefined) {
    this.store = store;
    this.system = system;
    this.instruments = meter && createInstruments(meter);
    this.instruments?.depth.addCallback(this.measureDepth);
  }

  /** Puts the active trace into an envelope. */
  stamp(envelope: Envelope): void {
    const trace = this.tracing ? captureTrace() : undefined;
    if (trace) envelope.trace = trace;
  }

  send(
    target: Target,
    count: number,
    firstId: string | undefined,
    envelope: Envelope,
    write: () => unknown,
  ): Promise<void> {
    // A reply address names a node, which would make a new series for each start.
    const destination = isReplyAddress(target.name) ? '(temporary)' : target.name;
    const operation = target.kind === 'topic' ? 'publish' : 'send';
    const common = { ...this.about(destination), ...operationOf(operation, 'send') };
    const measured = () =>
      timed(common, write, (seconds, attributes) => {
        this.instruments?.sent.add(count, attributes);
        this.instruments?.sending.record(seconds, attributes);
      });
    if (!this.tracing) return measured();
    const attributes = {
      ...common,
      ...(count === 1 ? { 'messaging.message.id': firstId } : { 'messaging.batch.message_count': count }),
      'messaging.message.conversation_id': envelope.correlationId,
    };
    return inSpan(`${operation} ${destination}`, { kind: 'producer', attributes }, () => {
      this.stamp(envelope);
      return measured();
    });
  }

  process(listener: Listener, work: Work, deliver: () => unknown): Promise<void> {
    const common = { ...this.aboutListener(listener), ...operationOf('process', 'process') };
    this.instruments?.consumed.add(1, common);
    const measured = () =>
      timed(common, deliver, (seconds, attributes) => this.instruments?.processing.record(seconds, attributes));
    if (!this.tracing) return measured();
    const { trace, correlationId } = envelopeOf(work);
    const attributes = {
      ...common,
      'messaging.message.id': messageIdOf(work),
      'messaging.message.conversation_id': correlationId,
      'messaging.message.body.size': work.payload.length,
      'beanery.message.delivery_count': work.attempts,
    };
    return inSpan(`process ${listener.source.name}`, { kind: 'consumer', attributes, from: trace }, measured);
  }

  countFailure(listener: Listener, error: unknown, givenUp: boolean): void {
    const attributes = withError(this.aboutListener(listener), error);
    this.instruments?.failures.add(1, attributes);
    if (givenUp) this.instruments?.deadLetters.add(1, attributes);
  }

  countExpired(lane: Lane): void {
    this.instruments?.expired.add(1, this.aboutLane(lane));
  }

  close(): void {
    this.instruments?.depth.removeCallback(this.measureDepth);
  }

  private readonly measureDepth: ObservableCallback = async (result) => {
    const now = new Map<string, Attributes>();
    for (const kind of ['queue', 'subscription', 'outbox'] as const) {
      for (const lane of await this.store.lanes(kind)) {
        const node = kind === 'subscription' ? subscriptionOf(lane).node : undefined;
        if (node !== undefined && node !== this.store.nodeId) continue;
        const attributes = this.aboutLane(lane);
        result.observe(await this.store.count({ ...lane, state: 'live' }), attributes);
        now.set(`${kind}:${lane.name}`, attributes);
      }
    }
    for (const [key, attributes] of this.measured) if (!now.has(key)) result.observe(0, attributes);
    this.measured = now;
  };

  private aboutLane(lane: Lane): Attributes {
    if (lane.kind !== 'subscription') return this.about(lane.kind === 'outbox' ? '(outbox)' : lane.name);
    const { topic, subscription } = subscriptionOf(lane);
    return this.about(topic, subscription);
  }

  private aboutListener({ source, subscription }: Listener): Attributes {
    return this.about(source.name, subscription?.subscription);
  }

  private about(destination: string, subscription?: string): Attributes {
    return {
      'messaging.system': this.system,
      'messaging.destination.name': destination,
      ...(subscription !== undefined && { 'messaging.destination.subscription.name': subscription }),
    };
  }
}

function operationOf(name: string, type: string): Attributes {
  return { 'messaging.operation.name': name, 'messaging.operation.type': type };
}

function withError(attributes: Attributes, error: unknown): Attributes {
  return { ...attributes, 'error.type': errorType(error) };
}

async function timed(
  attributes: Attributes,
  work: () => unknown,
  record: (seconds: number, attributes: Attributes) => void,
): Promise<void> {
  const start = performance.now();
  try {
    await work();
  } catch (error) {
    attributes = withError(attributes, error);
    throw error;
  } finally {
    record((performance.now() - start) / 1000, attributes);
  }
}
