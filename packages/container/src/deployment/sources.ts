import { DependentSource, FactorySource, ServiceSource, ValueSource } from '../components/plain.ts';
import { PooledComponent } from '../components/pool.ts';
import { DependentProducer, ScopedProducer, SingletonProducer } from '../components/producer.ts';
import { RequestScopedComponent } from '../components/request-scoped.ts';
import { SingletonComponent } from '../components/singleton.ts';
import type { Source } from '../components/source.ts';
import { StatefulComponent } from '../components/stateful.ts';
import type { Definition } from '../plan/definitions.ts';
import type { Runtime } from './runtime.ts';

const PRODUCERS = {
  singleton: SingletonProducer,
  dependent: DependentProducer,
  request: ScopedProducer,
  transaction: ScopedProducer,
};

/** Binds a definition to what runs it. No user's code runs here. */
export function createSource(definition: Definition, runtime: Runtime, rank: number): Source {
  switch (definition.kind) {
    case 'singleton':
      return new SingletonComponent(definition, runtime, rank);
    case 'stateless':
    case 'message-driven':
      return new PooledComponent(definition, runtime, rank);
    case 'stateful':
      return new StatefulComponent(definition, runtime, rank);
    case 'request-scoped':
      return new RequestScopedComponent(definition, runtime, rank);
    case 'dependent':
      return new DependentSource(definition, runtime, rank);
    case 'producer':
      return new PRODUCERS[definition.scope](definition, runtime, rank);
    case 'factory':
      return new FactorySource(definition, runtime, rank);
    case 'value':
      return new ValueSource(definition, runtime, rank);
    case 'service':
      return new ServiceSource(definition, runtime, rank);
  }
}
