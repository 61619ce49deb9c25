import { Empty, WhenLoaded } from '../parts/states.tsx';
import { Pager, Table } from '../parts/table.tsx';
import { Badge, Time, Titled } from '../parts/values.tsx';
import { usePaging, useView } from '../use-view.ts';

export function Nodes() {
  const paging = usePaging();
  return (
    <WhenLoaded view={useView('nodes', { after: paging.after })}>
      {({ items, next, now, self }) => (
        <section class="card">
          {items.length === 0 ? (
            <Empty title="No node is using the store">Timers and messages wait until one does.</Empty>
          ) : (
            <Table
              label="Nodes"
              rows={items}
              keyOf={({ id }) => id}
              columns={[
                {
                  title: 'Node',
                  look: 'wide',
                  cell: ({ id, host }) => (
                    <>
                      <Titled title={host}>{id}</Titled>
                      {id === self && <Badge>this node</Badge>}
                    </>
                  ),
                },
                {
                  title: 'State',
                  cell: ({ live }) => <Badge tone={live ? 'good' : 'bad'}>{live ? 'live' : 'silent'}</Badge>,
                },
                { title: 'Process', look: 'number', cell: ({ pid }) => pid },
                { title: 'Started', cell: ({ startedAt }) => <Time at={startedAt} now={now} /> },
                { title: 'Heartbeat', cell: ({ heartbeatAt }) => <Time at={heartbeatAt} now={now} /> },
              ]}
            />
          )}
          <Pager paging={paging} next={next} />
        </section>
      )}
    </WhenLoaded>
  );
}
