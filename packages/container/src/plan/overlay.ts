import type { Config } from '@beanery/config';
import type { Problems } from './problems.ts';
import { synonyms } from './synonyms.ts';

/** How one sort of setting is read from the configuration and checked. */
export interface Kind<T> {
  readonly type?: 'string' | 'number' | 'boolean' | 'duration' | 'limit' | 'json';
  check(value: unknown, what: string): T;
}

/** The settings under one prefix of the configuration. It remembers what was asked for, to report the rest. */
export class Overlay {
  private readonly config: Config;
  private readonly prefix: string;
  private readonly problems: Problems;
  /** In full. */
  readonly asked: string[] = [];
  readonly isEmpty: boolean;

  /** An `eager` overlay asks for its keys even if nothing stands under the prefix, so that a misspelt prefix is noticed. */
  constructor(config: Config, prefix: string, problems: Problems, { eager = false } = {}) {
    this.config = config;
    this.prefix = prefix;
    this.problems = problems;
    this.isEmpty = !eager && !config.hasUnder(prefix);
  }

  read<T>(key: string, kind: Kind<T>): T | undefined {
    if (this.isEmpty) return undefined;
    const fullKey = `${this.prefix}.${key}`;
    this.asked.push(fullKey);
    return this.problems.check(undefined, () => {
      const value = this.config.read(fullKey, kind.type);
      return value === undefined ? undefined : kind.check(value, fullKey);
    });
  }

  /** Warns of text that is probably not what was meant, such as a placeholder. */
  warnOfDoubts(key: string): void {
    const doubts = this.problems.check(undefined, () => this.config.doubts(`${this.prefix}.${key}`, 'string'));
    for (const doubt of doubts ?? []) this.problems.warn(doubt);
  }

  reportStrays({ under = '', besides = [] as string[], environment = true } = {}): void {
    if (this.isEmpty) return;
    const prefix = under ? `${this.prefix}.${under}` : this.prefix;
    for (const stray of this.config.strays(prefix, [...this.asked, ...besides], { environment, synonyms })) {
      this.problems.add(stray);
    }
  }
}
