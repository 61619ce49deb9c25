import { Container } from 'inversify';
import type { Prepare } from './graph.ts';

export const prepare: Prepare =
  ({ parts }) =>
  async () => {
    const container = new Container({ defaultScope: 'Singleton' });
    for (const { type, needs } of parts) {
      container.bind(type).toResolvedValue(async (...dependencies: any[]) => {
        const part = new type(...dependencies);
        await part.init();
        return part;
      }, needs);
    }
    for (const { type } of parts) await container.getAsync(type);
  };
