import type { QueueSummary } from '../../../operations/index.ts';
import { count, timeOfDay } from '../format.ts';

export interface Bar {
  label: string;
  /** Says its values in words. */
  title: string;
  value: number;
  failed?: number;
  /** Counting stopped at `value`. */
  capped?: boolean;
}

const TICKS = 6;

/** Bars of plain elements, so that they stretch to any width and their labels do not. */
export function Bars({ bars, summary, small }: { bars: Bar[]; summary: string; small?: boolean }) {
  const top = roundUp(Math.max(...bars.map(({ value, failed = 0 }) => value + failed)));
  const part = (value: number, kind: string) =>
    value > 0 && <i class={kind} style={{ height: `${(100 * value) / top}%` }} />;
  return (
    <div class={small ? 'chart small' : 'chart'} role="img" aria-label={summary} title={small ? summary : undefined}>
      {!small && <span class="scale">{count({ value: top, capped: bars.some(({ capped }) => capped) })}</span>}
      <div class="bars">
        {bars.map(({ label, title, value, failed = 0 }, index) => (
          <div key={index} title={small || !label ? undefined : `${label}: ${title}`}>
            {part(failed, 'failed')}
            {part(value, 'done')}
          </div>
        ))}
      </div>
      {!small && (
        <div class="axis">
          {bars.map(({ label }, index) => index % (bars.length / TICKS) === 0 && <span key={index}>{label}</span>)}
        </div>
      )}
    </div>
  );
}

type Minutes = QueueSummary['throughput'];

export function totalsOf(minutes: Minutes): string {
  const total = (outcome: 'done' | 'failed') => count(minutes.reduce((sum, each) => sum + each[outcome], 0));
  return `${total('done')} done, ${total('failed')} failed`;
}

export function Throughput({ minutes, small }: { minutes: Minutes; small?: boolean }) {
  const bars = minutes.map((each) => ({
    label: timeOfDay(each.minute),
    title: totalsOf([each]),
    value: each.done,
    failed: each.failed,
  }));
  return <Bars bars={bars} small={small} summary={`Deliveries in the last hour: ${totalsOf(minutes)}`} />;
}

function roundUp(highest: number): number {
  const step = 10 ** Math.floor(Math.log10(Math.max(1, highest)));
  return Math.max(1, Math.ceil(highest / step) * step);
}
