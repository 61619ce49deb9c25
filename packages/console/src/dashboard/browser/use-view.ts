import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Query } from '../actions.ts';
import type { View, ViewName } from '../views.ts';
import { fetchView, type RequestError, toSearch } from './server.ts';
import { useSession } from './session.ts';

const INTERVAL = 2000;
/** A slow view is asked for less often, so that an open page takes a tenth of the server's time at most. */
const REST_FACTOR = 9;
const LONGEST_REST = 30_000;

export interface Loaded<Data> {
  /** The last that arrived. It is kept through a failure, and while another page or filter loads. */
  data?: Data;
  error?: RequestError;
}

/** Keeps a view up to date while the tab is visible. With `once`, it stops at the first answer. */
export function useView<Name extends ViewName>(name: Name, query: Query = {}, once = false): Loaded<View<Name>> {
  const { live, revision, report } = useSession();
  const [loaded, setLoaded] = useState<Loaded<View<Name>>>({});
  const noteFocus = useKeptFocus(loaded);
  const isLive = useRef(live);
  isLive.current = live;

  useEffect(() => {
    let current = true;
    let timeout: number | undefined;
    const tick = () => (document.hidden || !isLive.current ? rest(INTERVAL / 4) : void load());
    const rest = (millis: number) => void (timeout = window.setTimeout(tick, millis));
    const load = async () => {
      const start = performance.now();
      const answer = await fetchView(name, query).catch((error: RequestError) => error);
      if (!current) return;
      const failed = answer instanceof Error;
      noteFocus();
      setLoaded((before) => (failed ? { data: before.data, error: answer } : { data: answer.view }));
      report(failed ? answer : answer.about);
      if (failed || !once) rest(Math.min(LONGEST_REST, Math.max(INTERVAL, REST_FACTOR * (performance.now() - start))));
    };
    void load();
    return () => {
      current = false;
      clearTimeout(timeout);
    };
  }, [name, toSearch(query), revision]);

  return loaded;
}

/** A row that moves loses the focus, and one that goes would leave it nowhere. */
function useKeptFocus(shown: unknown): () => void {
  const focused = useRef<Element | null>(null);
  useLayoutEffect(() => {
    const before = focused.current;
    if (!before || before === document.body || document.activeElement !== document.body) return;
    const target = before.isConnected ? before : (document.querySelector('main table') ?? document.querySelector('h1'));
    (target as HTMLElement).focus({ preventScroll: true });
  }, [shown]);
  return () => (focused.current = document.activeElement);
}

export interface Paging {
  after: string | undefined;
  number: number;
  forward(next: string): void;
  back(): void;
}

/** Goes back to the first page when the filter changes. */
export function usePaging(filter: Query = {}): Paging {
  const key = toSearch(filter);
  const [state, setState] = useState({ key, cursors: [] as string[] });
  if (state.key !== key) setState({ key, cursors: [] });
  const cursors = state.key === key ? state.cursors : [];
  return {
    after: cursors.at(-1),
    number: cursors.length + 1,
    forward: (next) => next !== cursors.at(-1) && setState({ key, cursors: [...cursors, next] }),
    back: () => setState({ key, cursors: cursors.slice(0, -1) }),
  };
}
