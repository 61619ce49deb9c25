import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { ActionName, Query } from '../actions.ts';
import type { About } from '../views.ts';
import type { RequestError } from './server.ts';

export interface Action {
  name: ActionName;
  query: Query;
  /** What to say once it has worked. */
  done(count: number): string;
  /** Asked first. */
  question?: Question;
}

export interface Question {
  title: string;
  /** Tells the target from others of its name. */
  excerpt?: string;
  consequence: string;
  yes: string;
  destructive: boolean;
}

/** What every page shares. */
export interface Session {
  readOnly: boolean;
  /** Whether pages update by themselves. */
  live: boolean;
  /** Changes when what is shown is known to be out of date. */
  revision: number;
  /** Takes the outcome of each request for a view. */
  report(outcome: About | RequestError): void;
  perform(action: Action): void;
}

export const SessionContext = createContext<Session>(undefined!);

export function useSession(): Session {
  return useContext(SessionContext);
}
