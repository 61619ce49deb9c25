import { InvalidConfigError, MissingKeyError } from '@beanery/config';
import { BeaneryError } from '@beanery/core';
import { DeploymentError } from '../errors.ts';

const SHOWN = 50;
const NAMED_PLACES = 5;

/** The places that share one fault. */
export function abridged(places: string[]): string {
  const more = places.length - NAMED_PLACES;
  return places.slice(0, NAMED_PLACES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Gathers wiring faults, so that one failed start reports them all. */
export class Problems {
  /** What is probably a mistake, but does not stop the start. */
  readonly warnings = new Set<string>();
  /** Set once the configuration's own fault has been added. What it should have set is then not missed aloud. */
  configIsUnread = false;
  /** Each problem, with the places that it is told of if they are not in its text. */
  private readonly found = new Map<string, Set<string>>();

  get count(): number {
    return this.found.size;
  }

  add(problem: string, where?: string): void {
    const places = this.found.get(problem) ?? new Set();
    this.found.set(problem, where ? places.add(where) : places);
  }

  warn(warning: string): void {
    this.warnings.add(warning);
  }

  /** Runs a check. A coded error from it becomes a problem at `where`, and the result is then undefined. */
  check<Result>(where: string | undefined, check: () => Result): Result | undefined {
    try {
      return check();
    } catch (error) {
      this.addError(where, error);
      return undefined;
    }
  }

  addError(where: string | undefined, error: unknown): void {
    if (!(error instanceof BeaneryError)) throw error;
    if (error instanceof MissingKeyError && this.configIsUnread) return;
    // A key is one fault, however many fields read it.
    if (error instanceof InvalidConfigError) this.add(error.message, where);
    else this.add(where ? `${where}: ${error.message}` : error.message);
  }

  throwIfAny(): void {
    const problems = [...this.found].map(([text, places]) =>
      places.size ? `${abridged([...places])}: ${text}` : text,
    );
    if (problems.length === 0) return;
    const lines = problems.slice(0, SHOWN).map((text, index) => `  ${index + 1}. ${text.replaceAll('\n', '\n     ')}`);
    if (problems.length > SHOWN) lines.push(`  … and ${problems.length - SHOWN} more, in this error's \`problems\`.`);
    const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
    throw new DeploymentError(`${count}, nothing was started\n${lines.join('\n')}`, problems);
  }
}
