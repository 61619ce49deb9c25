import { token } from 'beanery';

/** Each run sells a show of its own, so what earlier runs left in the store does no harm. */
export interface Show {
  id: string;
  seats: number;
}

export const SHOW = token<Show>('Show');

/** How long a buyer has to pay, in milliseconds. */
export const HOLD_TIME = 2000;
