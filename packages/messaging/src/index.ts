export { checkBrokerUrl } from './amqp/names.ts';
export { describeMessage, type MessageView } from './describe-message.ts';
export { type Destination, queue, topic } from './destination.ts';
export { MessagingEngine } from './engine.ts';
export {
  type BodyIssue,
  BrokerUnavailableError,
  InvalidBodyError,
  NoSuchMessageError,
  RequestTimeoutError,
} from './errors.ts';
export { copyId } from './lanes.ts';
export {
  type DeadLetter,
  type DeadLetterPage,
  type Message,
  Messaging,
  type RequestOptions,
  type SendOptions,
} from './messaging.ts';
export { checkListener, LISTENER_OPTION_KEYS, type ListenerOptions } from './receiving/listener-options.ts';
export { TOPIC_ENTRIES } from './subscriptions.ts';
