import type { ComponentChildren } from 'preact';
import type { Count, QueueName } from '../../../operations/index.ts';
import { count, fullTime, relative, visible } from '../format.ts';

export type Tone = 'good' | 'warn' | 'bad' | 'busy';

export function Badge({ tone, children }: { tone?: Tone; children: ComponentChildren }) {
  return <span class={`badge ${tone ?? ''}`}>{children}</span>;
}

export function None() {
  return <span class="muted">–</span>;
}

export function Time({ at, now }: { at: string | undefined; now: string }) {
  if (at === undefined) return <None />;
  return (
    <time dateTime={at} title={fullTime(at)}>
      {relative(at, now)}
    </time>
  );
}

export function Amount({ of }: { of: Count }) {
  return <span class={of.value === 0 ? 'muted' : undefined}>{count(of)}</span>;
}

/** A name over a quieter line. Both are cut to the width of their column. */
export function Titled({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="titled">
      <strong title={visible(title)}>{visible(title)}</strong>
      {children && <span>{children}</span>}
    </div>
  );
}

/** Facts that are undefined are left out. */
export function Facts({ facts }: { facts: Record<string, string | number | undefined> }) {
  const known = Object.entries(facts).filter(([, value]) => value !== undefined);
  return (
    <dl class="facts">
      {known.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{visible(String(value))}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Block({ label, text }: { label: string; text: string | undefined }) {
  if (text === undefined) return null;
  return (
    <figure class="block">
      <figcaption>{label}</figcaption>
      <pre>{visible(text)}</pre>
    </figure>
  );
}

export const KIND_NAMES: Record<QueueName['kind'], string> = {
  queue: 'Queue',
  subscription: 'Subscription',
  outbox: 'Outbox to the broker',
};
