import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Container, Messaging } from 'beanery';
import { BoxOffice, SeatUnavailable } from './components/box-office.ts';
import { Seats } from './components/seats.ts';
import { TicketDesk } from './components/ticket-desk.ts';
import { HOLD_TIME, SHOW } from './show.ts';
import { Timeline } from './timeline.ts';

const show = { id: randomUUID(), seats: 20 };
const timeline = new Timeline();

async function withTheatre(config: Record<string, unknown>, act: (container: Container) => Promise<void>) {
  const container = new Container({
    name: 'box-office',
    scan: new URL('components', import.meta.url),
    providers: [
      { provide: SHOW, useValue: show },
      { provide: Timeline, useValue: timeline },
    ],
    config,
  });
  await container.start();
  try {
    await act(container);
  } finally {
    await container.stop();
  }
}

async function fiftyBuyersRace(office: BoxOffice) {
  const mark = timeline.mark();
  const buyers = Array.from({ length: 50 }, (_, index) => `buyer ${index + 1}`);
  const outcomes = await Promise.allSettled(buyers.map((buyer) => office.hold(12, buyer)));
  const winners = buyers.filter((_, index) => outcomes[index]!.status === 'fulfilled');
  const refused = outcomes.filter((each) => each.status === 'rejected' && each.reason instanceof SeatUnavailable);
  timeline.note('buyer', `50 race for seat 12: ${winners.join(' and ')} gets it, ${refused.length} are turned away`);
  assert.deepEqual([winners.length, refused.length], [1, 49]);
  await office.pay(12, winners[0]!);
  await timeline.until(mark, 'message');
}

async function aHoldRunsOut(office: BoxOffice) {
  const mark = timeline.mark();
  await office.hold(7, 'buyer 7');
  timeline.note('buyer', 'seat 7 is held, and nobody pays');
  await timeline.until(mark, 'timer', 'schedule');
}

async function workIsLeftWaiting(container: Container) {
  const office = container.get(BoxOffice);
  await container.get(Messaging).stopDelivery(TicketDesk);
  await office.hold(4, 'buyer 4');
  await office.pay(4, 'buyer 4');
  await office.hold(3, 'buyer 3');
  timeline.note('buyer', 'seat 4 is paid for while the ticket desk is closed, and seat 3 is held');
}

await withTheatre({}, async (container) => {
  await container.get(Seats).add(show.id, show.seats);
  timeline.note('ready', `the box office opens with ${show.seats} seats`);
  await fiftyBuyersRace(container.get(BoxOffice));
  await aHoldRunsOut(container.get(BoxOffice));
  await workIsLeftWaiting(container);
});

timeline.note('stop', 'the application is down, with a timer pending and a message waiting');
await sleep(HOLD_TIME + 500);

const restart = timeline.mark();
await withTheatre({ programme: { loadTime: '2s' } }, async (container) => {
  await timeline.until(restart, 'timer', 'message', 'schedule');
  assert.deepEqual(timeline.since(restart).slice(0, 2), ['start', 'ready'], 'Work ran before the start had ended.');
  const sold = timeline.mark();
  await timeline.until(sold, 'schedule');
  assert.deepEqual(await container.get(Seats).count(show.id), { free: 18, tickets: 2 });
});
timeline.note('stop', 'the overdue timer and the waiting message both waited for the slow start; 2 tickets are sold');
