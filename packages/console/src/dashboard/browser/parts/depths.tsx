import { useMemo, useRef } from 'preact/hooks';
import type { Count, QueueSummary } from '../../../operations/index.ts';
import { count, queueKey } from '../format.ts';
import { type Bar, Bars } from './charts.tsx';

const KEPT = 60;
const UNSAMPLED: Bar = { label: '', title: '', value: 0 };

interface Sample {
  at: Date;
  depth: Count;
}

/** The store keeps no history of depth, so the page notes it at each refresh. */
export function useDepths(queues: QueueSummary[] | undefined): (queue: QueueSummary) => Sample[] {
  const history = useRef(new Map<string, Sample[]>());
  history.current = useMemo(() => {
    const at = new Date();
    const extended = (key: string, depth: Count) => [...(history.current.get(key) ?? []), { at, depth }].slice(-KEPT);
    return new Map(queues?.map((queue) => [queueKey(queue), extended(queueKey(queue), queue.depth)]));
  }, [queues]);
  return (queue) => history.current.get(queueKey(queue))!;
}

export function DepthChart({ samples }: { samples: Sample[] }) {
  const bars = Array.from({ length: KEPT }, (_, index): Bar => {
    const sample = samples[index];
    return sample ? { ...sample.depth, label: sample.at.toLocaleTimeString(), title: count(sample.depth) } : UNSAMPLED;
  });
  return (
    <Bars bars={bars} summary={`Depth went from ${count(samples[0]!.depth)} to ${count(samples.at(-1)!.depth)}`} />
  );
}
