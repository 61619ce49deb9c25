import { v7 } from 'uuid';

/** A unique id that sorts after every id made earlier in this process. */
export function newId(): string {
  return v7();
}
