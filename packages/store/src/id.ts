import { v7, validate } from 'uuid';

/** A unique id that sorts after every id made earlier in this process. */
export function newId(): string {
  return v7();
}

/** Whether `newId` could have made it. */
export function isGeneratedId(id: string): boolean {
  return validate(id) && id[14] === '7' && id === id.toLowerCase();
}
