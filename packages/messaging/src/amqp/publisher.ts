import { ignore } from '@beanery/core';
import type { ChannelModel, ConfirmChannel, Options } from 'amqplib';
import { watch } from './topology.ts';

/** Well below the 2,047 that a broker allows by default. */
const MAX_CHANNELS = 200;

interface Line {
  readonly channel: Promise<ConfirmChannel>;
  /** The ids of messages that found no queue. The broker returns such a message, and then confirms it. */
  readonly returned: Set<unknown>;
  unconfirmed: number;
  closedBecause?: Error | undefined;
}

/** Publishes with confirms. A refusal closes its channel, so each exchange has its own, and harms no other. */
export class Publisher {
  private readonly connection: ChannelModel;
  private readonly lines = new Map<string, Line>();

  constructor(connection: ChannelModel) {
    this.connection = connection;
  }

  /** Resolves once the broker has taken responsibility for the message. False if a mandatory one found no queue. */
  async publish(exchange: string, routingKey: string, content: Uint8Array, options: Options.Publish): Promise<boolean> {
    const line = this.lines.get(exchange) ?? this.openLine(exchange);
    const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
    line.unconfirmed++;
    try {
      const channel = await line.channel;
      await new Promise<void>((resolve, reject) => {
        channel.publish(exchange, routingKey, bytes, options, (error) => (error ? reject(error) : resolve()));
      });
    } catch (error) {
      throw line.closedBecause ?? error;
    } finally {
      line.unconfirmed--;
    }
    return !line.returned.delete(options.messageId);
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.lines.values()].map(async ({ channel }) => (await channel).close()));
  }

  private openLine(exchange: string): Line {
    if (this.lines.size >= MAX_CHANNELS) this.closeIdleLine();
    const drop = (reason?: Error) => {
      line.closedBecause = reason;
      if (this.lines.get(exchange) === line) this.lines.delete(exchange);
    };
    const channel = this.connection.createConfirmChannel().then((opened) => {
      opened.on('return', ({ properties }) => line.returned.add(properties.messageId));
      return watch(opened, drop);
    });
    channel.catch(drop);
    const line: Line = { channel, returned: new Set(), unconfirmed: 0 };
    this.lines.set(exchange, line);
    return line;
  }

  private closeIdleLine(): void {
    for (const [exchange, line] of this.lines) {
      if (line.unconfirmed > 0) continue;
      this.lines.delete(exchange);
      line.channel.then((channel) => channel.close()).catch(ignore);
      return;
    }
  }
}
