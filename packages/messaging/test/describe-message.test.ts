import { describeMessage } from '@beanery/messaging';
import { encodeValue } from '@beanery/store';
import { expect, test } from 'vitest';

const work = (fields) => ({ id: 'm1', dueAt: 0, lane: { kind: 'queue', name: 'mail' }, details: {}, ...fields });

test("a subscription's copy is shown with its topic and a body that a terminal will not obey", () => {
  const payload = encodeValue({ at: new Date(0), tags: new Set(['\u001b[2J\u202e']) }, 'body');
  const lane = { kind: 'subscription', name: 'a%2Fb/Audit' };
  const details = { id: 'm1', properties: { region: 'eu' }, expiresAt: 1000 };
  expect(describeMessage(work({ id: 'm1@a%2Fb/Audit', lane, payload, details, group: 'g' }))).toStrictEqual({
    id: 'm1',
    destination: 'a/b',
    subscription: 'Audit',
    body: "{ at: 1970-01-01T00:00:00.000Z, tags: Set(1) { '\\x1B[2J\\u202e' } }",
    bodyBytes: payload.length,
    properties: { region: 'eu' },
    group: 'g',
    expiresAt: '1970-01-01T00:00:01.000Z',
  });
});

test('a message in the outbox is shown with where it goes', () => {
  const details = { contentType: 'application/json', to: { kind: 'topic', name: 'news', key: 'k' } };
  const stored = work({
    lane: { kind: 'outbox', name: 'broker' },
    key: 'scoped',
    details,
    payload: Buffer.from('[1]'),
  });
  expect(describeMessage(stored)).toMatchObject({ destination: 'news', dedupeKey: 'k', body: '[ 1 ]' });
});

test('a body that cannot be decoded is shown as its bytes, and a long one is cut short', () => {
  expect(describeMessage(work({ payload: Buffer.from('{"a\0') }))).toMatchObject({
    body: `'{"a\\x00'`,
    undecodable: expect.stringContaining('cannot be decoded'),
  });
  const long = describeMessage(work({ payload: encodeValue(['x'.repeat(9000), 'y'.repeat(9000)], 'body') }));
  expect(long.body).toHaveLength(10_001);
});
