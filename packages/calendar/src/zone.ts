import type { Zone as ZoneRules } from 'luxon';
import { DAY } from './wall-clock.ts';

/** A stretch of time with one offset from UTC. All numbers are seconds. */
export interface Span {
  /** The first instant after the span. */
  readonly until: number;
  readonly offset: number;
  /** When the clocks last changed, and by how much: positive in spring. 0 where that is too long ago to matter. */
  readonly changedAt: number;
  readonly shift: number;
}

const PAGE = 64 * DAY;
/** About 350 years. */
const MOST_PAGES = 2000;

/** A zone's offsets. luxon takes microseconds to give one, so its changes are found once, a page of time at a time. */
export class Zone {
  readonly rules: ZoneRules;
  readonly #pages = new Map<number, Span[]>();

  constructor(rules: ZoneRules) {
    this.rules = rules;
  }

  spanAt(instant: number): Span {
    const page = Math.floor(instant / PAGE);
    const spans = this.#pages.get(page) ?? this.#learn(page);
    let index = 0;
    while (spans[index]!.until <= instant) index++;
    return spans[index]!;
  }

  /** Probes daily: no zone has changed its clocks twice in a day, or by more than a day. */
  #learn(page: number): Span[] {
    const spans: Span[] = [];
    const from = page * PAGE - DAY;
    const until = (page + 1) * PAGE;
    let current = { offset: this.#offsetAt(from), changedAt: from, shift: 0 };
    for (let probe = from + DAY; probe <= until; probe += DAY) {
      const offset = this.#offsetAt(probe);
      if (offset === current.offset) continue;
      const changedAt = this.#findChange(probe - DAY, probe, offset);
      spans.push({ until: changedAt, ...current });
      current = { offset, changedAt, shift: offset - current.offset };
    }
    spans.push({ until, ...current });
    if (this.#pages.size >= MOST_PAGES) this.#pages.clear();
    this.#pages.set(page, spans);
    return spans;
  }

  #findChange(before: number, after: number, newOffset: number): number {
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (this.#offsetAt(middle) === newOffset) after = middle;
      else before = middle;
    }
    return after;
  }

  #offsetAt(instant: number): number {
    return Math.round(this.rules.offset(instant * 1000) * 60);
  }
}
