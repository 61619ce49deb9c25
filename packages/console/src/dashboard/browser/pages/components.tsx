import type { OutlineEntry } from '@beanery/container';
import { useMemo, useState } from 'preact/hooks';
import type { Query } from '../../actions.ts';
import { count, plural, visible } from '../format.ts';
import { Drawing } from '../graph/drawing.tsx';
import { around, wholeGraph } from '../graph/excerpt.ts';
import { Empty, NeedsContainer, WhenLoaded } from '../parts/states.tsx';
import { type Column, Pager, Table } from '../parts/table.tsx';
import { None } from '../parts/values.tsx';
import { linkTo } from '../route.ts';
import { usePaging, useView } from '../use-view.ts';

const PAGE_SIZE = 25;
const LINKS_SHOWN = 6;

type Named = Pick<OutlineEntry, 'order' | 'name'>;

export function Components({ query }: { query: Query }) {
  // A deployment never changes, so it is fetched once.
  return (
    <WhenLoaded view={useView('components', {}, true)}>
      {(components) => {
        if (components === null) return <NeedsContainer what="the component graph" />;
        if (components.length === 0) {
          return (
            <section class="card">
              <Empty title="No components">This container deploys nothing.</Empty>
            </section>
          );
        }
        return (
          <>
            <GraphCard components={components} chosen={components[Number(query.chosen) - 1]} />
            <StartOrder components={components} />
          </>
        );
      }}
    </WhenLoaded>
  );
}

function GraphCard({ components, chosen }: { components: OutlineEntry[]; chosen: OutlineEntry | undefined }) {
  const whole = useMemo(() => wholeGraph(components), [components]);
  const centre = chosen ?? components.at(-1)!;
  const excerpt = useMemo(() => whole ?? around(centre, components), [whole, whole ?? centre]);
  const extent = whole
    ? plural(components.length, 'component')
    : `${count(excerpt.components.length)} of ${plural(components.length, 'component')}, around ${visible(centre.name)}`;
  return (
    <section class="card" id="graph">
      <header>
        <h2>Graph</h2>
        <span class="muted">{extent}</span>
      </header>
      <Drawing excerpt={excerpt} chosen={(whole ? chosen : centre)?.order} />
    </section>
  );
}

function StartOrder({ components }: { components: OutlineEntry[] }) {
  const [search, setSearch] = useState('');
  const paging = usePaging({ search });
  const columns = useMemo(() => columnsFor(components), [components]);
  const found = components.filter(({ name }) => name.toLowerCase().includes(search.trim().toLowerCase()));
  const start = Number(paging.after ?? 0);
  const end = start + PAGE_SIZE;
  return (
    <section class="card">
      <header>
        <h2>Start order</h2>
        <input
          type="search"
          aria-label="Find a component"
          placeholder="Find a component"
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
      </header>
      {found.length === 0 ? (
        <Empty title="No component matches">Try a part of its name.</Empty>
      ) : (
        <Table label="Start order" rows={found.slice(start, end)} keyOf={({ order }) => `${order}`} columns={columns} />
      )}
      <Pager paging={paging} next={end < found.length ? String(end) : undefined} />
    </section>
  );
}

function columnsFor(components: OutlineEntry[]): Column<OutlineEntry>[] {
  const dependents = components.map((): Named[] => []);
  for (const each of components) for (const { order } of each.dependencies) dependents[order - 1]!.push(each);
  return [
    {
      title: 'Component',
      look: 'wide',
      cell: (component) => (
        <>
          <span class="order">{component.order}</span>
          <div class="titled">
            <strong>{link(component)}</strong>
            <span title={roleOf(component)}>{roleOf(component)}</span>
          </div>
        </>
      ),
    },
    { title: 'Needs', look: 'wide', cell: ({ dependencies }) => <Links to={dependencies} /> },
    { title: 'Needed by', look: 'wide', cell: ({ order }) => <Links to={dependents[order - 1]!} /> },
  ];
}

function roleOf({ kind, listensTo, schedules }: OutlineEntry): string {
  const source = listensTo && `${listensTo.type} ${listensTo.name}`;
  return visible(
    [kind, source, schedules.length > 0 && plural(schedules.length, 'schedule')].filter(Boolean).join(' · '),
  );
}

function Links({ to }: { to: Named[] }) {
  const [all, setAll] = useState(false);
  const distinct = [...new Map(to.map((each) => [each.order, each])).values()];
  if (distinct.length === 0) return <None />;
  return (
    <div class="links">
      {(all ? distinct : distinct.slice(0, LINKS_SHOWN)).map(link)}
      {distinct.length > LINKS_SHOWN && (
        <button class="quiet" onClick={() => setAll(!all)}>
          {all ? 'Show fewer' : `${count(distinct.length - LINKS_SHOWN)} more`}
        </button>
      )}
    </div>
  );
}

function link({ order, name }: Named) {
  const showGraph = () => document.getElementById('graph')!.scrollIntoView({ block: 'nearest' });
  return (
    <a key={order} href={linkTo('components', { chosen: String(order) })} onClick={showGraph}>
      {visible(name)}
    </a>
  );
}
