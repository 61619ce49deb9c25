import { expect, test } from 'vitest';
import { beanery, refusal } from './installed.ts';

const FLAGS = ['--from', '2030-01-01', '--count', '1', '--timezone', 'UTC', '--json'];

test.each([[['cron(0 10 * * ? *)', '--dialect', 'aws']], [['0 10 * * ? * dialect=aws']]])(
  'next %j reads the line in that dialect',
  async (args) => {
    const { out, err } = await beanery(['next', ...args, ...FLAGS]);
    expect([JSON.parse(out), err]).toEqual([['2030-01-01T10:00:00.000Z'], '']);
  },
);

test('next warns beside its data of a line that was probably meant otherwise', async () => {
  const { code, out, err } = await beanery(['next', '0 10 * * ? *', ...FLAGS]);
  expect([code, JSON.parse(out)]).toEqual([0, ['2030-01-01T00:10:00.000Z']]);
  expect(err).toMatch(/^warning: .* 2030-01-01T00:10:00Z and then at 2030-01-01T01:10:00Z.* add --dialect aws\./);
});

test('next refuses an unknown dialect, and a zone inside the line', async () => {
  expect(await refusal(2, ['next', '@daily', '--dialect', 'jenkins'])).toContain('crontab, spring, quartz, aws');
  expect(await refusal(1, ['next', 'TZ=Asia/Tokyo 0 3 * * *'])).toContain('timezone: "Asia/Tokyo"');
});
