import { InvalidArgumentError, show } from '@beanery/core';
import { MAX_NAME_BYTES } from '../destination.ts';
import { subscriptionLane, type SubscriptionName } from '../lanes.ts';

/** The error never shows the URL: where it is malformed, nobody can tell which part is the password. */
export function checkBrokerUrl(url: unknown): void {
  const parsed = typeof url === 'string' && URL.canParse(url) ? new URL(url) : undefined;
  // An @ after the host means that a / ? or # in the password has cut the authority short.
  const isWhole = parsed?.hostname && !`${parsed.pathname}${parsed.search}${parsed.hash}`.includes('@');
  if (isWhole && (parsed.protocol === 'amqp:' || parsed.protocol === 'amqps:')) return;
  throw new InvalidArgumentError(
    'broker must be a URL such as amqp://user:password@host:5672/vhost, or amqps://… for TLS. ' +
      'Percent-encode any @ / ? or # in the password.',
  );
}

/** The broker's queue for a subscription: `application/topic/subscription`. */
export function subscriptionQueue(application: string, subscription: SubscriptionName): string {
  const name = `${application}/${subscriptionLane(subscription).name}`;
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  throw new InvalidArgumentError(
    `The broker's queue ${show(name)} would have a name of more than ${MAX_NAME_BYTES} bytes. ` +
      'Shorten the name of the application, the topic or the subscription.',
  );
}
