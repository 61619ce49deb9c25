import { BeaneryError } from '@beanery/core';
import { DeploymentError } from '../errors.ts';

const SHOWN = 50;

/** Gathers wiring faults, so that one failed start reports them all. */
export class Problems {
  /** What is probably a mistake, but does not stop the start. */
  readonly warnings = new Set<string>();
  private readonly found = new Set<string>();

  add(problem: string): void {
    this.found.add(problem);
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
    this.add(where ? `${where}: ${error.message}` : error.message);
  }

  throwIfAny(): void {
    const problems = [...this.found];
    if (problems.length === 0) return;
    const lines = problems.slice(0, SHOWN).map((text, index) => `  ${index + 1}. ${text.replaceAll('\n', '\n     ')}`);
    if (problems.length > SHOWN) lines.push(`  … and ${problems.length - SHOWN} more, in this error's \`problems\`.`);
    const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
    throw new DeploymentError(`${count}, nothing was started\n${lines.join('\n')}`, problems);
  }
}
