import type { Reporter, TestModule } from 'vitest/node';
import { chromiumPath } from './chromium.ts';
import { hasPooler } from './servers/pooler.ts';
import { hasRabbit } from './servers/rabbit.ts';

const MISSING = [
  !hasRabbit && 'RabbitMQ is not installed, so the broker tests did not run. Install the package rabbitmq-server.',
  !hasPooler && 'PgBouncer is not installed, so the pooler tests did not run. Install the package pgbouncer.',
  !chromiumPath && 'Chromium is not on PATH, so the browser tests did not run. Install the package chromium.',
].filter(Boolean);

/** Says which tests did not run and how to get them. With REQUIRE_ALL_TESTS set, any such test fails the run. */
export class SkippedReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const required = Boolean(process.env.REQUIRE_ALL_TESTS);
    const skipped = modules.flatMap((module) =>
      [...module.children.allTests('skipped')].map((test) => `  ${module.relativeModuleId} > ${test.fullName}`),
    );
    if (MISSING.length === 0 && !(required && skipped.length > 0)) return;
    console.warn([...(skipped.length > 0 ? ['These tests did not run:', ...skipped] : []), ...MISSING].join('\n'));
    if (!required) return;
    console.error('REQUIRE_ALL_TESTS is set, so this run has failed.');
    process.exitCode = 1;
  }
}
