import type { ChannelModel, Options } from 'amqplib';

const PRECONDITION_FAILED = 406;
const BASIC_CLASS = 60;

/** No retry can get the message to the broker, so it becomes a dead letter. */
export class UnsendableError extends Error {}

/**
 * Whether the broker closed a channel over one of the messages published on it, such as one over its
 * `max_message_size`. Every unconfirmed message of that channel fails with this same error.
 */
export function isRejection(error: unknown): boolean {
  const { code, classId } = (error ?? {}) as { code?: unknown; classId?: unknown };
  return code === PRECONDITION_FAILED && classId === BASIC_CLASS;
}

/**
 * Refuses headers that surely overflow their one frame, for which the broker would close the whole connection.
 * It counts too little rather than too much: `Isolation` finds a message that is only just too large.
 */
export function checkFitsFrame({ connection }: ChannelModel, { headers }: Options.Publish): void {
  // amqplib does not declare the size that it agreed on with the broker.
  const { frameMax = Infinity } = connection as { frameMax?: number };
  let bytes = 0;
  for (const [name, value] of Object.entries(headers as Record<string, unknown>)) {
    if (value === undefined) continue;
    bytes += Buffer.byteLength(name) + (typeof value === 'string' ? Buffer.byteLength(value) : 1);
  }
  if (bytes <= frameMax) return;
  throw new UnsendableError(
    `Its properties and other headers take over ${bytes} bytes, and must fit one frame of ${frameMax}. ` +
      "Put large values in the body, or raise frameMax in the broker's URL and frame_max on the broker.",
  );
}
