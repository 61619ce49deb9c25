import { Container, PostConstruct, Singleton } from 'beanery';
import type { Prepare } from './graph.ts';

export const prepare: Prepare = ({ parts }) => {
  for (const { type, needs } of parts) {
    PostConstruct(type.prototype, 'init', Object.getOwnPropertyDescriptor(type.prototype, 'init'));
    Singleton({ inject: needs })(type);
  }
  return () => new Container({ components: parts.map(({ type }) => type) }).start();
};
