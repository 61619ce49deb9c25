import { queue, token } from 'beanery';

export interface Order {
  drink: string;
  guest: string;
}

export const READY = queue<Order>('ready');
export const ANNOUNCE = token<(line: string) => void>('announce');
