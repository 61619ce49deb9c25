import type { TimerDescription } from '@beanery/timer';
import { firstLine, relative, visible } from '../format.ts';
import { Badge, None, Titled, type Tone } from './values.tsx';

const TONES: Partial<Record<TimerDescription['state'], Tone>> = {
  running: 'busy',
  retrying: 'warn',
  paused: 'warn',
  failed: 'bad',
};

export function nameOf({ component, method }: TimerDescription): string {
  return visible(method === undefined ? component : `${component}.${method}`);
}

export function TimerName({ timer }: { timer: TimerDescription }) {
  const facts = [timer.when, timer.key ?? timer.info].filter(Boolean);
  return <Titled title={nameOf(timer)}>{visible(facts.join(' · '))}</Titled>;
}

export function TimerState({ timer: { state } }: { timer: TimerDescription }) {
  return <Badge tone={TONES[state]}>{state}</Badge>;
}

export function LastOutcome({ timer: { error, last }, now }: { timer: TimerDescription; now: string }) {
  if (error !== undefined) return <span class="clipped error">{firstLine(error)}</span>;
  if (!last) return <None />;
  return (
    <span class="clipped">
      {last.outcome} <span class="muted">{last.at && relative(last.at, now)}</span>
    </span>
  );
}
