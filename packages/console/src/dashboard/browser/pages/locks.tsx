import type { View } from '../../views.ts';
import { count, duration, visible } from '../format.ts';
import { Empty, NeedsContainer, WhenLoaded } from '../parts/states.tsx';
import { type Column, Pager, Table } from '../parts/table.tsx';
import { Badge, None, Titled } from '../parts/values.tsx';
import { usePaging, useView } from '../use-view.ts';

type Guard = NonNullable<View<'locks'>>['items'][number];
type Call = Guard['holders'][number] | Guard['waiters'][number];

const COLUMNS: Column<Guard>[] = [
  {
    title: 'Component',
    look: 'wide',
    cell: ({ component, poolSize }) => (
      <Titled title={component}>{poolSize === undefined ? 'Lock' : `Pool of ${count(poolSize)}`}</Titled>
    ),
  },
  { title: 'Use', cell: (guard) => <Use {...guard} /> },
  { title: 'Holders', look: 'wide', cell: (guard) => <Calls guard={guard} calls={guard.holders} total={guard.held} /> },
  {
    title: 'Waiters',
    look: 'wide',
    cell: (guard) => <Calls guard={guard} calls={guard.waiters} total={guard.waiting} />,
  },
];

export function Locks() {
  const paging = usePaging();
  return (
    <WhenLoaded view={useView('locks', { after: paging.after })}>
      {(data) =>
        data === null ? (
          <NeedsContainer what="locks and pools" />
        ) : (
          <>
            <p class="muted">The calls of this node, with the most contended component first.</p>
            <section class="card">
              {data.items.length === 0 ? (
                <Empty title="No locks or pools">A singleton has a lock, and a stateless component a pool.</Empty>
              ) : (
                <Table label="Locks and pools" rows={data.items} keyOf={(each) => each.component} columns={COLUMNS} />
              )}
              <Pager paging={paging} next={data.next} />
            </section>
          </>
        )
      }
    </WhenLoaded>
  );
}

function Use({ poolSize, held, waiting }: Guard) {
  const use = held === 0 ? 'free' : poolSize === undefined ? 'held' : `${count(held)} of ${count(poolSize)}`;
  return (
    <>
      <Badge tone={held > 0 ? 'busy' : undefined}>{use}</Badge>
      {waiting > 0 && <Badge tone="warn">{count(waiting)} waiting</Badge>}
    </>
  );
}

function Calls({ guard, calls, total }: { guard: Guard; calls: Call[]; total: number }) {
  if (total === 0) return <None />;
  return (
    <ul class="calls">
      {calls.map((call, index) => (
        <li key={index}>
          <code title={visible(call.method)}>{visible(call.method.replace(`${guard.component}.`, ''))}</code>
          <span class="muted">
            {guard.poolSize === undefined && `${call.lock.toLowerCase()}, `}
            {duration('heldFor' in call ? call.heldFor : call.waitedFor)}
          </span>
        </li>
      ))}
      {total > calls.length && <li class="muted">and {count(total - calls.length)} more</li>}
    </ul>
  );
}
