// The entry of every measured process: `node side.js PROGRAM INPUT`. It loads nothing but that program.
import { RESULT_MARK } from './measuring/result.ts';

const [program, input] = process.argv.slice(2);
const { default: run } = await import(new URL(`programs/${program}.js`, import.meta.url).href);
const result = await run(JSON.parse(input!));
// Some peers leave timers behind.
process.stdout.write(`\n${RESULT_MARK}${JSON.stringify(result)}\n`, () => process.exit());
