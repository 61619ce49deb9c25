import type { TimerDescription } from '@beanery/timer';
import type { Timeline } from '../../../operations/index.ts';
import type { ActionName, Query } from '../../actions.ts';
import type { Range } from '../../views.ts';
import { count, day, fullTime, plural, timeOfDay, visible } from '../format.ts';
import { ActionButton } from '../parts/actions.tsx';
import { Bars } from '../parts/charts.tsx';
import { Select } from '../parts/select.tsx';
import { Empty, WhenLoaded } from '../parts/states.tsx';
import { Pager, Table } from '../parts/table.tsx';
import { LastOutcome, nameOf, TimerName, TimerState } from '../parts/timer-cells.tsx';
import { Block, Facts, Time } from '../parts/values.tsx';
import { goTo } from '../route.ts';
import { usePaging, useView } from '../use-view.ts';

const RANGES: Record<Range, string> = { hour: 'Next hour', day: 'Next 24 hours', month: 'Next 30 days' };
const STATES = { waiting: 'Waiting', running: 'Running', paused: 'Paused', failed: 'Failed' };

export function Timers({ query: { component, state, range } }: { query: Query }) {
  const paging = usePaging({ component, state });
  const view = useView('timers', { component, state, range, after: paging.after });
  const choose = (name: string) => (value?: string) => goTo('timers', { component, state, range, [name]: value });
  return (
    <WhenLoaded view={view}>
      {({ items, next, now, components, timeline }) => (
        <>
          <div class="toolbar">
            <Select
              label="Component"
              any="All components"
              value={component}
              options={components.map((each) => [each, each])}
              onChange={choose('component')}
            />
            <Select
              label="State"
              any="All states"
              value={state}
              options={Object.entries(STATES)}
              onChange={choose('state')}
            />
          </div>
          <section class="card">
            <header>
              <h2>Timeline</h2>
              <span class="muted">
                {count(timeline.earlier)} overdue, {count(timeline.later)} later
              </span>
              <Select
                label="Range"
                value={range ?? 'hour'}
                options={Object.entries(RANGES)}
                onChange={choose('range')}
              />
            </header>
            <TimelineChart {...timeline} />
          </section>
          <section class="card">
            {items.length > 0 ? (
              <TimerTable timers={items} now={now} />
            ) : components.length > 0 ? (
              <Empty title="No timer matches">Try another component, state or page.</Empty>
            ) : (
              <Empty title="No timers">
                Each <code>@Schedule</code> and each persistent timer appears here.
              </Empty>
            )}
            <Pager paging={paging} next={next} />
          </section>
        </>
      )}
    </WhenLoaded>
  );
}

function TimelineChart({ buckets, bucketMillis }: Timeline) {
  const labelOf = bucketMillis > 3_600_000 ? day : timeOfDay;
  const bars = buckets.map(({ from, count: due }) => ({
    label: labelOf(from),
    title: plural(due, 'timer'),
    value: due.value,
    capped: due.capped,
  }));
  const all = { value: bars.reduce((sum, { value }) => sum + value, 0), capped: bars.some((bar) => bar.capped) };
  return <Bars bars={bars} summary={`${plural(all, 'timer')} due in this range`} />;
}

function TimerTable({ timers, now }: { timers: TimerDescription[]; now: string }) {
  return (
    <Table
      label="Timers"
      rows={timers}
      keyOf={({ id }) => id}
      columns={[
        { title: 'Timer', look: 'wide', cell: (timer) => <TimerName timer={timer} /> },
        { title: 'State', cell: (timer) => <TimerState timer={timer} /> },
        { title: 'Last outcome', look: 'wide', cell: (timer) => <LastOutcome timer={timer} now={now} /> },
        { title: 'Next time', cell: ({ dueAt }) => <Time at={dueAt} now={now} /> },
      ]}
      actions={(timer) => <TimerActions timer={timer} />}
      details={(timer) => <TimerDetails timer={timer} />}
    />
  );
}

function TimerActions({ timer }: { timer: TimerDescription }) {
  const { id, state, key } = timer;
  const label = `the timer ${key === undefined ? '' : `${visible(key)} `}of ${nameOf(timer)}`;
  const action = (name: ActionName, done: string) => ({ name, query: { id }, done: () => `${done} ${label}.` });
  const button = (text: string, name: ActionName, done: string) => (
    <ActionButton action={action(name, done)}>{text}</ActionButton>
  );
  const isWaiting = state === 'waiting' || state === 'retrying';
  const question = {
    title: `Cancel ${label}?`,
    excerpt: timer.info,
    consequence:
      timer.method === undefined
        ? 'It is deleted and never fires again. This cannot be undone.'
        : 'It is deleted until a node that declares it next starts. To keep it off, pause it instead.',
    yes: 'Cancel the timer',
    destructive: true,
  };
  // Pause and Resume take the same place, so that the button keeps the focus.
  return (
    <>
      {isWaiting && button('Run now', 'runTimer', 'Triggered')}
      {state === 'failed' && button('Retry', 'retryTimer', 'Retrying')}
      {state === 'paused'
        ? button('Resume', 'resumeTimer', 'Resumed')
        : isWaiting && button('Pause', 'pauseTimer', 'Paused')}
      <ActionButton action={{ ...action('cancelTimer', 'Cancelled'), question }}>Cancel</ActionButton>
    </>
  );
}

function TimerDetails({ timer }: { timer: TimerDescription }) {
  const { dueAt, createdAt, last } = timer;
  const facts = {
    Id: timer.id,
    Schedule: timer.when,
    Key: timer.key,
    Entity: timer.entity,
    'Next time': dueAt && fullTime(dueAt),
    'Last outcome': last && [last.outcome, last.at && fullTime(last.at)].filter(Boolean).join(', '),
    Created: createdAt && fullTime(createdAt),
    Attempts: timer.attempts,
    'Repetitions left': timer.remainingRepetitions,
    'If missed': timer.missed,
  };
  return (
    <>
      <Facts facts={facts} />
      <Block label="Info" text={timer.info} />
      <Block label="Error" text={timer.error} />
    </>
  );
}
