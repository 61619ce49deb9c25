import type { QueueSummary } from '../../../operations/index.ts';
import { count, duration, queueKey, visible } from '../format.ts';
import { ActionButton } from '../parts/actions.tsx';
import { Throughput, totalsOf } from '../parts/charts.tsx';
import { DepthChart, useDepths } from '../parts/depths.tsx';
import { Empty, WhenLoaded } from '../parts/states.tsx';
import { type Column, Pager, Table } from '../parts/table.tsx';
import { Amount, Badge, KIND_NAMES, None, Titled } from '../parts/values.tsx';
import { linkTo } from '../route.ts';
import { usePaging, useView } from '../use-view.ts';

const COLUMNS: Column<QueueSummary>[] = [
  {
    title: 'Queue',
    look: 'wide',
    cell: ({ kind, name, paused }) => (
      <>
        <Titled title={name}>{KIND_NAMES[kind]}</Titled>
        {paused && <Badge tone="warn">paused</Badge>}
      </>
    ),
  },
  { title: 'Depth', look: 'number', cell: ({ depth }) => <Amount of={depth} /> },
  {
    title: 'Oldest',
    look: 'number',
    cell: ({ oldestMillis }) => (oldestMillis === undefined ? <None /> : duration(oldestMillis)),
  },
  { title: 'Running', look: 'number', cell: ({ running }) => <Amount of={running} /> },
  { title: 'Delayed', look: 'number', cell: ({ delayed }) => <Amount of={delayed} /> },
  {
    title: 'Dead',
    look: 'number',
    cell: ({ kind, name, deadLetters }) =>
      deadLetters.value === 0 ? (
        <Amount of={deadLetters} />
      ) : (
        <a class="error" href={linkTo('dead-letters', { kind, name })}>
          {count(deadLetters)}
        </a>
      ),
  },
  { title: 'Last hour', cell: ({ throughput }) => <Throughput minutes={throughput} small /> },
];

export function Queues() {
  const paging = usePaging();
  const view = useView('queues', { after: paging.after });
  const depthsOf = useDepths(view.data?.items);
  return (
    <WhenLoaded view={view}>
      {({ items, next }) => (
        <section class="card">
          {items.length === 0 ? (
            <Empty title="No queues">A queue or subscription appears once it has a listener or a message.</Empty>
          ) : (
            <Table
              label="Queues"
              rows={items}
              keyOf={(queue) => queueKey(queue)}
              columns={COLUMNS}
              actions={pauseOrResume}
              details={(queue) => (
                <>
                  <figure class="block">
                    <figcaption>Deliveries by the minute: {totalsOf(queue.throughput)}</figcaption>
                    <Throughput minutes={queue.throughput} />
                  </figure>
                  <figure class="block">
                    <figcaption>Depth, while this page is open</figcaption>
                    <DepthChart samples={depthsOf(queue)} />
                  </figure>
                </>
              )}
            />
          )}
          <Pager paging={paging} next={next} />
        </section>
      )}
    </WhenLoaded>
  );
}

function pauseOrResume({ kind, name, paused }: QueueSummary) {
  const done = () => (paused ? `Resumed ${visible(name)}.` : `Paused ${visible(name)} on every node.`);
  return (
    <ActionButton action={{ name: paused ? 'resumeQueue' : 'pauseQueue', query: { kind, name }, done }}>
      {paused ? 'Resume' : 'Pause'}
    </ActionButton>
  );
}
