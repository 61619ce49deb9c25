import { Inject, Produces, Schedule, Singleton, token, Value } from 'beanery';
import { expect, test } from 'vitest';
import { containerOf, failureOf } from './support.ts';

const MAILER = token('Mailer');

async function problemsIn(components, options) {
  return (await failureOf(containerOf(components, options).start())).problems;
}

@Singleton
class Shop {
  @Inject(MAILER) mailer;
}

test('a configuration that cannot be read hides what it might settle, and nothing else', async () => {
  @Singleton({ provides: MAILER })
  class Smtp {
    @Value('smtp.host') host;
  }
  @Singleton({ provides: MAILER })
  class Postbox {
    @Schedule('${post.cron}') empty() {}
    @Inject('nothing') other;
  }
  expect(await problemsIn([Shop, Smtp, Postbox], { config: 'absent.yaml' })).toEqual([
    expect.stringContaining('there is no such file'),
    expect.stringContaining('Postbox.other needs'),
  ]);
});

test('a key that several fields read is one problem', async () => {
  @Singleton
  class Ports {
    @Value('port.in', { default: 1 }) first;
    @Value('port.in', { default: 2 }) second;
  }
  expect(await problemsIn([Ports], { config: { 'port.in': 'x' } })).toEqual([
    expect.stringMatching(/^Ports.first, Ports.second: The key "port.in"/),
  ]);
});

class Plain {}
@Singleton
class NeedsPlain {
  @Inject(Plain) plain;
}
@Singleton
class Maker {
  @Produces(MAILER, { scope: 'forever' }) make() {}
}
@Singleton
class Misspelt {
  @Inject(MAILER, { optinal: true }) mailer;
}
@Singleton({ provide: MAILER })
class Sendmail {}

test.each([
  ["a component's options", [Shop, Sendmail], {}, 'no option "provide"'],
  ['a provider', [Shop], { providers: [{ provide: MAILER, useVaule: 1 }] }, 'useVaule'],
  ['the list of providers', [Shop], { providers: { provide: MAILER, useValue: 1 } }, 'must be an array'],
  ['a producer', [Shop, Maker], {}, 'forever'],
  ['a listed class', [Plain, NeedsPlain], { config: { 'beanery.components.Plain.poolSize': 1 } }, 'is no component'],
  ['an injection', [Misspelt], { config: { 'beanery.components.Misspelt.inject.mailer': 'Smtp' } }, 'optinal'],
  ['the scan', [Shop], { scan: 'absent', config: { 'beanery.components.Smtp.poolSize': 1 } }, 'does not exist'],
  ['a URL to scan', [Shop], { scan: 'file:///a%2Fb' }, 'names no local file'],
])('a fault in %s causes no further problem', async (_, components, options, cause) => {
  expect(await problemsIn(components, options)).toEqual([expect.stringContaining(cause)]);
});

test.each([{ lease: '1s '.repeat(34) }, { config: { 'beanery.lease': '1s '.repeat(34) } }])(
  'a duration of too many characters names the limit (%#)',
  async (options) => {
    expect(await problemsIn([], options)).toEqual([expect.stringMatching(/limit is 100\b|100 characters/)]);
  },
);

test('a bad schedule from the configuration is one problem, which names the key at fault', async () => {
  @Singleton
  class Reports {
    @Schedule('${reports.cron}', { timezone: '${reports.zone}' }) first() {}
    @Schedule('${reports.cron:@daily}') second() {}
    @Schedule({ hour: 25, timezone: '${reports.zone}' }) third() {}
    @Schedule('@daily') fourth() {}
  }
  const config = {
    reports: { cron: '0 25 * * *', zone: 'UTC' },
    'beanery.components.Reports.methods.fourth.schedule': '61 * * * *',
  };
  expect(await problemsIn([Reports], { config })).toEqual([
    expect.stringMatching(
      /^Reports.first, Reports.second: cron .*\n.* key "reports.cron", set in the config object\.$/,
    ),
    'Reports.third: hour "25" is out of range (0-23).',
    expect.stringMatching(/^Reports.fourth: cron .*\n.* key "beanery.components.Reports.methods.fourth.schedule"/),
  ]);
});
