import { createInterface } from 'node:readline';
import { IllegalStateError, printable } from '@beanery/core';

/** Rejects unless the user agrees to `deed`, which is a sentence. */
export async function confirm({ yes }: { yes?: boolean }, deed: string): Promise<void> {
  if (yes) return;
  if (!process.stdin.isTTY || !process.stderr.isTTY) {
    throw new IllegalStateError(`${printable(deed)} There is no terminal to ask on, so add --yes to go ahead.`);
  }
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string | undefined>((resolve) => {
    // Ctrl-C and Ctrl-D close it.
    prompt.once('close', () => resolve(undefined)).question(`${printable(deed)} Go ahead? [y/N] `, resolve);
  });
  prompt.close();
  if (answer === undefined) process.stderr.write('\n');
  if (!/^y(es)?$/i.test(answer?.trim() ?? '')) throw new IllegalStateError('Called off. Nothing was changed.');
}
