import { useEffect, useState } from 'preact/hooks';
import type { Query } from '../actions.ts';
import { toSearch } from './server.ts';

export interface Route {
  page: string;
  query: Query;
}

/** Pages live in the fragment, so that the server need not know where it is mounted. */
export function linkTo(page: string, query: Query = {}): string {
  return `#/${page}${toSearch(query)}`;
}

export function goTo(page: string, query: Query): void {
  location.hash = linkTo(page, query);
}

export function useRoute(): Route {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = () => setHash(location.hash);
    follow();
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  const [, page = '', search] = /^#\/([^?]*)(.*)$/s.exec(hash) ?? [];
  return { page, query: Object.fromEntries(new URLSearchParams(search)) };
}
