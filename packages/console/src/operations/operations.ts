import type { MessageView } from '@beanery/messaging';
import type { TimerDescription } from '@beanery/timer';

/**
 * What an operator can see and do in one application's store. Results are plain JSON, with instants in ISO form.
 * Ids, names and cursors may come straight from a request: a bad one rejects with INVALID_ARGUMENT, a missing
 * target with NO_SUCH_TIMER or NO_SUCH_MESSAGE, and an action that the state or read-only mode forbids with ILLEGAL_STATE.
 */
export interface Operations {
  readonly application: string;
  /** The store's URL without its password. */
  readonly store: string;

  /** The time that due times are judged by. */
  now(): Promise<string>;

  /** In order of next time. A failed timer has none, and stands where its last try was due. */
  timers(query?: TimerFilter & PageQuery): Promise<Page<TimerDescription>>;
  timer(id: string): Promise<TimerDescription>;
  /** The components that have timers, by name. */
  timerCounts(): Promise<TimerCounts[]>;
  /** Counts next times only: a repeating timer is in one bucket. Paused and failed timers are in none. */
  timeline(query: TimelineQuery): Promise<Timeline>;
  /** A repeating timer runs once on top of its schedule. */
  runTimer(id: string): Promise<void>;
  pauseTimer(id: string): Promise<void>;
  resumeTimer(id: string): Promise<void>;
  /** For a failed timer. */
  retryTimer(id: string): Promise<void>;
  cancelTimer(id: string): Promise<void>;
  /** Each gives the number of timers that it took. */
  retryTimersOf(component: string): Promise<number>;
  cancelTimersOf(component: string): Promise<number>;

  /** Queues, subscriptions and the outbox that hold messages, are paused, were lately used or are declared. */
  queues(): Promise<QueueSummary[]>;
  pauseQueue(queue: QueueName): Promise<void>;
  resumeQueue(queue: QueueName): Promise<void>;

  /** In order of id, which is the order of sending. */
  deadLetters(query?: { queue?: QueueName } & PageQuery): Promise<Page<DeadLetterView>>;
  deadLetter(id: string): Promise<DeadLetterView>;
  /** Each gives the number of dead letters that it took. */
  redeliver(which: DeadLetterChoice): Promise<number>;
  purge(which: DeadLetterChoice): Promise<number>;

  nodes(): Promise<NodeView[]>;
  /** Leaves a container's own store open. */
  close(): Promise<void>;
}

export interface PageQuery {
  limit?: number;
  /** The `next` of the page before. */
  after?: string;
}

export interface Page<Item> {
  items: Item[];
  /** Absent on the last page. */
  next?: string;
}

/** Counting stops at a limit, so that it stays quick. If `capped`, there are more than `value`. */
export interface Count {
  value: number;
  capped: boolean;
}

/** `waiting` includes timers that are `retrying`. */
export const TIMER_STATES = ['waiting', 'running', 'paused', 'failed'] as const;
export type TimerState = (typeof TIMER_STATES)[number];

export interface TimerFilter {
  component?: string;
  state?: TimerState;
}

export type TimerCounts = { component: string } & Record<TimerState, Count>;

export interface TimelineQuery {
  component?: string;
  from: string;
  bucketMillis: number;
  buckets: number;
}

export interface Timeline {
  bucketMillis: number;
  /** Due before the first bucket. */
  earlier: Count;
  buckets: { from: string; count: Count }[];
  later: Count;
}

export const QUEUE_KINDS = ['queue', 'subscription', 'outbox'] as const;

/** A subscription is named `topic/subscription`, and the outbox `broker`. */
export interface QueueName {
  kind: (typeof QUEUE_KINDS)[number];
  name: string;
}

export interface QueueSummary extends QueueName {
  paused: boolean;
  /** Due, and not being handled. */
  depth: Count;
  /** Not due yet: sent with a delay, or waiting for a retry. */
  delayed: Count;
  running: Count;
  deadLetters: Count;
  /** How long the oldest message of `depth` has been due. */
  oldestMillis?: number;
  /** Attempts that ended in each of the last 60 minutes, oldest first. The last minute is not over. */
  throughput: { minute: string; done: number; failed: number }[];
}

export interface DeadLetterView {
  /** Names this dead letter in actions. It differs from `message.id` for a subscription's copy. */
  id: string;
  queue: QueueName;
  message: MessageView;
  /** As it was thrown: it may hold line breaks and control characters. */
  error: string;
  attempts: number;
  sentAt: string;
}

export type DeadLetterChoice = { id: string } | { queue: QueueName };

export interface NodeView {
  id: string;
  host: string;
  pid: number;
  startedAt: string;
  heartbeatAt: string;
  /** False once its lease has run out. It stays listed until another node takes its work over. */
  live: boolean;
}
