import type { Count } from '../../../operations/index.ts';
import type { View } from '../../views.ts';
import { count, plural } from '../format.ts';
import { Throughput, totalsOf } from '../parts/charts.tsx';
import { Empty, WhenLoaded } from '../parts/states.tsx';
import { Table } from '../parts/table.tsx';
import { LastOutcome, TimerName } from '../parts/timer-cells.tsx';
import { Time } from '../parts/values.tsx';
import { linkTo } from '../route.ts';
import { useView } from '../use-view.ts';

type Data = View<'overview'>;

export function Overview() {
  const view = useView('overview');
  return (
    <WhenLoaded view={view}>
      {(data) => (
        <>
          {!view.error && <Status {...data} />}
          <Tiles {...data} />
          <section class="card">
            <header>
              <h2>Deliveries</h2>
              <span class="muted">{totalsOf(data.throughput)} in the last hour</span>
            </header>
            {data.throughput.length > 0 ? (
              <Throughput minutes={data.throughput} />
            ) : (
              <Empty title="No messages yet">Deliveries are counted here by the minute.</Empty>
            )}
          </section>
          <Upcoming {...data} />
        </>
      )}
    </WhenLoaded>
  );
}

function Status({ health, store }: Data) {
  const item = (good: boolean, text: string) => (
    <li>
      <span class={`dot ${good ? 'good' : 'bad'}`} />
      {text}
    </li>
  );
  return (
    <ul class="status" aria-label="Health">
      {health && item(health.gate === 'open', `Gate ${health.gate}`)}
      {item(health?.store !== 'down', `Store ${health?.store ?? 'up'}`)}
      {health && health.broker !== 'none' && item(health.broker === 'up', `Broker ${health.broker}`)}
      <li class="muted">{store}</li>
    </ul>
  );
}

function Tiles(data: Data) {
  const { pausedTimers, failedTimers, pausedQueues, deadLetters, silentNodes } = data;
  return (
    <div class="tiles">
      <Tile label="Waiting timers" amount={data.waitingTimers} link={linkTo('timers')}>
        {pausedTimers.value > 0 && `${count(pausedTimers)} paused`}
      </Tile>
      <Tile
        label="Failed timers"
        amount={failedTimers}
        link={linkTo('timers', { state: 'failed' })}
        bad={failedTimers.value > 0}
      />
      <Tile label="Waiting messages" amount={data.depth} link={linkTo('queues')}>
        {pausedQueues > 0 && `${plural(pausedQueues, 'queue')} paused`}
      </Tile>
      <Tile label="Dead letters" amount={deadLetters} link={linkTo('dead-letters')} bad={deadLetters.value > 0} />
      <Tile label="Live nodes" amount={data.liveNodes} link={linkTo('nodes')} bad={data.liveNodes === 0}>
        {silentNodes > 0 && `${count(silentNodes)} silent`}
      </Tile>
    </div>
  );
}

interface TileProps {
  label: string;
  amount: Count | number;
  link: string;
  bad?: boolean;
  children?: string | false;
}

function Tile({ label, amount, link, bad, children }: TileProps) {
  return (
    <a class="card tile" href={link}>
      <span class="muted">{label}</span>
      <strong class={bad ? 'error' : undefined}>{count(amount)}</strong>
      {children && <span class="warning">{children}</span>}
    </a>
  );
}

function Upcoming({ upcoming, now }: Data) {
  return (
    <section class="card">
      <header>
        <h2>Fires next</h2>
        <a href={linkTo('timers')}>All timers</a>
      </header>
      {upcoming.length === 0 ? (
        <Empty title="No timer is waiting">Schedules and stored timers appear here in the order they fire.</Empty>
      ) : (
        <Table
          label="Fires next"
          rows={upcoming}
          keyOf={({ id }) => id}
          columns={[
            { title: 'Timer', look: 'wide', cell: (timer) => <TimerName timer={timer} /> },
            { title: 'Last outcome', look: 'wide', cell: (timer) => <LastOutcome timer={timer} now={now} /> },
            { title: 'Next time', look: 'number', cell: ({ dueAt }) => <Time at={dueAt} now={now} /> },
          ]}
        />
      )}
    </section>
  );
}
