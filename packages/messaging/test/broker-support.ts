import { eventually, onEnd } from '@beanery/test-support';
import { connect } from 'amqplib';
import { expect } from 'vitest';

let names = 0;

/** The tests of a file share a broker, so each takes names of its own. */
export const unique = (name) => `${name}-${++names}`;

/** A program that knows nothing of Beanery. */
export async function plainClient(url) {
  const connection = await connect(url);
  connection.on('error', () => {});
  onEnd(() => connection.close().catch(() => {}));
  const channel = await connection.createConfirmChannel();
  channel.on('error', () => {});
  return {
    channel,
    depth: async (queue) => (await channel.checkQueue(queue)).messageCount,
    sendJson(queue, body, options = {}) {
      channel.sendToQueue(queue, Buffer.from(JSON.stringify(body)), { contentType: 'application/json', ...options });
    },
    /** The messages of a queue, as they come. */
    async collect(queue) {
      const messages = [];
      await channel.consume(queue, (message) => message && messages.push(message), { noAck: true });
      return messages;
    },
    async exists(queue) {
      const probe = await connection.createChannel();
      probe.on('error', () => {});
      return probe.checkQueue(queue).then(
        () => true,
        () => false,
      );
    },
  };
}

export const texts = (messages) => messages.map(({ content }) => content.toString());

export const untilLength = (list, length) => eventually(() => expect(list).toHaveLength(length));
