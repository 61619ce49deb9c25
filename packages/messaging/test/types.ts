// Checked by the compiler, and never run.
import { type Destination, type Messaging, queue, topic } from '@beanery/messaging';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

declare const messaging: Messaging;

const seats = queue('seats', { schema: z.object({ seat: z.number() }) });
expectTypeOf(seats).toEqualTypeOf<Destination<{ seat: number }>>();
expectTypeOf(topic('sizes', { schema: z.string().transform(Number) })).toEqualTypeOf<Destination<string>>();
expectTypeOf(queue<Date>('dates', { schema: z.coerce.date() })).toEqualTypeOf<Destination<Date>>();
expectTypeOf(queue('anything')).toEqualTypeOf<Destination<unknown>>();

void messaging.send(seats, { seat: 1 });
void messaging.sendAll('anything', [1, 'two']);
// @ts-expect-error A body does not widen the type of its queue.
void messaging.send(seats, {});
// @ts-expect-error Nor do many.
void messaging.sendAll(seats, [{ seat: '1' }]);
// @ts-expect-error Nor does a request's.
void messaging.request(seats, 1);
