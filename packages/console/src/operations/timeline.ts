import { checkInteger, InvalidArgumentError, show } from '@beanery/core';
import { type Admin, NEVER, type Strand } from '@beanery/store';
import type { Timeline, TimelineQuery } from './operations.ts';
import { countOf, iso } from './shared.ts';

const BUCKET_LIMIT = 10_000;
const LONGEST_BUCKET = 366 * 86_400_000;
const LATEST_START = Date.UTC(9999, 0);

export async function drawTimeline(admin: Admin, strands: Strand[], query: TimelineQuery): Promise<Timeline> {
  const bucketMillis = checkInteger(query.bucketMillis ?? 60_000, 'bucketMillis', 1, LONGEST_BUCKET);
  const buckets = checkInteger(query.buckets ?? 60, 'buckets', 1, 200);
  const start = readStart(query.from ?? (await admin.now()));
  // Range 0 is all that is earlier, and the last is all that is later.
  const edges = [-NEVER, ...Array.from({ length: buckets + 1 }, (_, step) => start + step * bucketMillis), NEVER];
  const found = edges.slice(1).map((): { total: number }[] => []);

  // Most lanes hold the one timer of a @Schedule, which needs no count for each bucket.
  const glances = await admin.tally(strands, 2);
  for (const { total, first } of glances) {
    if (total === 1) found[edges.findLastIndex((edge) => edge <= first!)]?.push({ total });
  }
  const stretches = strands
    .filter((_, place) => glances[place]!.total > 1)
    .flatMap((strand) => found.map((_, range) => ({ ...strand, from: edges[range], to: edges[range + 1] })));
  const tallies = await admin.tally(stretches, BUCKET_LIMIT + 1);
  tallies.forEach((tally, place) => found[place % found.length]!.push(tally));

  const [earlier, ...counts] = found.map((each) => countOf(each, BUCKET_LIMIT));
  const later = counts.pop()!;
  return {
    bucketMillis,
    earlier: earlier!,
    buckets: counts.map((count, step) => ({ from: iso(edges[step + 1]!), count })),
    later,
  };
}

function readStart(from: string | number): number {
  const instant = typeof from === 'string' ? Date.parse(from) : from;
  if (typeof instant === 'number' && instant >= 0 && instant < LATEST_START) return Math.floor(instant);
  throw new InvalidArgumentError(`from must be an ISO instant or milliseconds since 1970, not ${show(from)}.`);
}
