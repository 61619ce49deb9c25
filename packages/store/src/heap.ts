import { HeapLimitError } from './errors.ts';

const MEBIBYTE = 2 ** 20;
/** Work that holds less than this is never refused, and never pays for a look at the heap. */
const SMALL = MEBIBYTE;
/** V8 gives up once collections keep finding more than four fifths of the heap in use. */
const RESERVED_SHARE = 0.2;
/** Reading is over before V8 has collected that often. It needs room only for young objects and half-used pages. */
const RESERVED_WHILE_READING = { share: 0.06, atLeast: 16 * MEBIBYTE };
const BYTES_PER_LOOK = 64 * 1024;

let limit: number | undefined;
let collector: (() => void) | undefined;

/**
 * Follows the memory that one call or transaction takes, and refuses it before V8 would abort the process.
 * The estimates only say when to look: what decides is the heap that is really left.
 */
export class HeapBudget {
  private readonly what: string;
  private readonly remedy: string;
  private readonly reservedShare: number;
  private held = 0;
  private nextLook = SMALL;
  private mostFree = 0;
  /** Kept, so that a caller who goes on asking does not cause a garbage collection each time. */
  private refusal: HeapLimitError | undefined = undefined;

  constructor(what: string, remedy: string, reservedShare = RESERVED_SHARE) {
    this.what = what;
    this.remedy = remedy;
    this.reservedShare = reservedShare;
  }

  /** Call it before taking about `bytes` more. Throws HEAP_LIMIT if they do not fit. */
  take(bytes: number): void {
    if (!this.tryTake(bytes)) throw this.refusal;
  }

  /** Takes what the heap has grown by since the first call, for work whose size cannot be told beforehand. */
  takeGrowth(): void {
    const free = freeHeap();
    this.mostFree = Math.max(this.mostFree, free);
    this.take(Math.max(0, this.mostFree - free - this.held));
  }

  tryTake(bytes: number): boolean {
    if ((this.held += bytes) < this.nextLook) return true;
    if (this.refusal === undefined && this.fits(bytes)) return true;
    this.refusal ??= refusal(this.what, this.remedy);
    return false;
  }

  private fits(bytes: number): boolean {
    // What is kept outside the heap must have a bound too.
    if (this.held > heapLimit()) return false;
    // Modest work leaves a modest reserve, so that it still runs in a process whose heap is always nearly full.
    const reserve = Math.min(heapLimit() * this.reservedShare, this.held - bytes / 2);
    let room = freeHeap() - reserve - bytes;
    if (room < 0) {
      collectGarbage();
      room = freeHeap() - reserve - bytes;
      if (room < reserve / 8) return false;
    }
    this.nextLook = this.held + Math.max(SMALL, room / 8);
    return true;
  }
}

/** Follows the heap while rows or values are read into it, one after another. */
export class ReadWatch {
  private readonly what: string;
  private readonly remedy: string;
  private sinceLook = 0;
  private budget: HeapBudget | undefined = undefined;

  constructor(what: string, remedy: string) {
    this.what = what;
    this.remedy = remedy;
  }

  /** `bytes` is the size of what was read, in any form. Throws HEAP_LIMIT once the heap is nearly full. */
  note(bytes: number): void {
    if ((this.sinceLook += bytes) < BYTES_PER_LOOK) return;
    (this.budget ??= new HeapBudget(this.what, this.remedy, shareWhileReading())).takeGrowth();
    this.sinceLook = 0;
  }

  /** For one value that is about to take `bytes`. */
  require(bytes: number): void {
    requireHeap(bytes + Math.min(bytes, heapLimit() * shareWhileReading()), this.what, this.remedy);
  }
}

export function watchRows(): ReadWatch {
  return new ReadWatch('The statement has run, but its rows', 'Ask for fewer with LIMIT.');
}

/** For one step that takes `bytes` and soon gives most of them back. Throws HEAP_LIMIT if they do not fit. */
export function requireHeap(bytes: number, what: string, remedy: string): void {
  if (bytes < SMALL || bytes < freeHeap()) return;
  collectGarbage();
  if (bytes >= freeHeap()) throw refusal(what, remedy);
}

export function heapIsHalfFull(): boolean {
  return freeHeap() < heapLimit() / 2;
}

export function refusal(what: string, remedy: string): HeapLimitError {
  return new HeapLimitError(
    `${what} would not fit in what is left of this process's ${Math.round(heapLimit() / MEBIBYTE)} MiB heap. ` +
      `${remedy} Node's --max-old-space-size raises the limit.`,
  );
}

function shareWhileReading(): number {
  const { share, atLeast } = RESERVED_WHILE_READING;
  return Math.min(RESERVED_SHARE, Math.max(share, atLeast / heapLimit()));
}

/** Garbage counts as used, so there may be more. */
function freeHeap(): number {
  return heapLimit() - process.getBuiltinModule('node:v8').getHeapStatistics().used_heap_size;
}

/** The size of the old generation. V8 tells only its sum with the young one, in which nothing can stay. */
function heapLimit(): number {
  if (limit !== undefined) return limit;
  const total = process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit;
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ').replaceAll('_', '-');
  const flag = (name: string) => Number([...flags.matchAll(new RegExp(`--${name}=(\\d+)`, 'g'))].at(-1)?.[1]);
  const ofWorker = process.getBuiltinModule('node:worker_threads').resourceLimits.maxOldGenerationSizeMb;
  const old = (flag('max-old-space-size') || ofWorker || Infinity) * MEBIBYTE;
  const young = 3 * flag('max-semi-space-size') * MEBIBYTE || total / 20;
  return (limit = old < total ? old : total - young);
}

/** Node offers a collection on demand only to a context that is made while V8's flag for it is set. */
function collectGarbage(): void {
  if (!(collector ??= globalThis.gc)) {
    const { setFlagsFromString } = process.getBuiltinModule('node:v8');
    setFlagsFromString('--expose-gc');
    collector = process.getBuiltinModule('node:vm').runInNewContext('globalThis.gc') as typeof collector;
    setFlagsFromString('--no-expose-gc');
  }
  collector?.();
}
