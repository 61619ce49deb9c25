import { type Admin, NEVER, type Strand } from '@beanery/store';
import type { Timeline, TimelineQuery } from './operations.ts';
import { countOf, iso } from './shared.ts';

const BUCKET_LIMIT = 10_000;

export async function drawTimeline(admin: Admin, strands: Strand[], query: TimelineQuery): Promise<Timeline> {
  const { bucketMillis, buckets } = query;
  const start = Date.parse(query.from);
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
