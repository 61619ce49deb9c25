import assert from 'node:assert/strict';

export type Part = new (...dependencies: unknown[]) => { init(): Promise<void> };

export interface Graph {
  readonly parts: { type: Part; needs: Part[] }[];
  /** Fails unless each part was given what it needs and was initialised once. */
  check(): void;
}

/** Decorates the graph's classes, and gives the function that starts them all. */
export type Prepare = (graph: Graph) => () => Promise<unknown>;

/** In a `web` each class needs three earlier ones, picked by a seeded generator; in a `chain`, the one before it. */
export function createGraph(count: number, shape: 'web' | 'chain'): Graph {
  const parts: Graph['parts'] = [];
  const initialised = new Uint32Array(count);
  let seed = 1;
  for (let index = 0; index < count; index++) {
    const needs = new Set(shape === 'chain' ? parts.slice(-1).map(({ type }) => type) : []);
    while (shape === 'web' && needs.size < Math.min(index, 3)) {
      seed = (seed * 48_271) % 2_147_483_647;
      needs.add(parts[seed % index]!.type);
    }
    const type = class {
      readonly dependencies: unknown[];

      constructor(...dependencies: unknown[]) {
        this.dependencies = dependencies;
      }

      async init(): Promise<void> {
        await undefined;
        if (this.dependencies.filter(Boolean).length === needs.size) initialised[index]!++;
      }
    };
    parts.push({ type: Object.defineProperty(type, 'name', { value: `Part${index}` }), needs: [...needs] });
  }
  const isOnce = (times: number) => times === 1;
  return { parts, check: () => assert.ok(initialised.every(isOnce), 'a singleton was not initialised once') };
}
