import type { DeclaredSchedule } from '@beanery/timer';
import { type Definition, isComponent, type Need } from './definitions.ts';
import type { Plan } from './plan.ts';

/** A plan as plain JSON, to print or draw. */
export interface Outline {
  application: string;
  /** In start order. The container's own services are left out. */
  components: OutlineEntry[];
}

export interface OutlineEntry {
  /** The place in the start order, from 1. Names of providers need not be unique. */
  order: number;
  name: string;
  kind: Definition['kind'];
  dependencies: { order: number; name: string; via: Need['via']; lazy: boolean }[];
  schedules: Pick<DeclaredSchedule, 'method' | 'when'>[];
  listensTo?: { type: 'queue' | 'topic'; name: string };
}

export function outline({ settings, definitions }: Plan): Outline {
  const shown = definitions.filter(({ kind }) => kind !== 'service');
  const orderOf = new Map(shown.map((definition, index) => [definition, index + 1]));
  const components = shown.map((definition): OutlineEntry => {
    const component = isComponent(definition) ? definition : undefined;
    return {
      order: orderOf.get(definition)!,
      name: definition.name,
      kind: definition.kind,
      dependencies: definition.needs.flatMap(({ targets, via, lazy = false }) =>
        targets
          .filter((each) => orderOf.has(each))
          .map((each) => ({ order: orderOf.get(each)!, name: each.name, via, lazy })),
      ),
      schedules: component?.schedules.map(({ schedule: { method, when } }) => ({ method, when })) ?? [],
      listensTo: component?.listener && sourceOf(component.listener.options),
    };
  });
  return { application: settings.name, components };
}

function sourceOf(options: { queue?: string | { name: string }; topic?: string | { name: string } }) {
  const destination = (options.queue ?? options.topic)!;
  const name = typeof destination === 'string' ? destination : destination.name;
  return { type: options.queue === undefined ? 'topic' : 'queue', name } as const;
}
