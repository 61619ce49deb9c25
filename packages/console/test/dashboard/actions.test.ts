import { chromiumPath, eventually } from '@beanery/test-support';
import { describe, expect, test } from 'vitest';
import { button, counts, isFocused, row, rowsOf, shows, visit } from './browser.ts';
import { listen, openShop, serve } from './support.ts';

const happened = (shop, events) => eventually(() => expect(shop.events).toEqual(events));
const answer = (page, name) => button(page.getByRole('dialog'), name).click();

async function shopAt(path, prepare, options) {
  const shop = await openShop();
  await prepare(shop);
  await shop.container.settle();
  const url = await serve({ container: shop.container, ...options });
  return { shop, url, page: await visit(`${url}/#/${path}`) };
}

const withTimer = ({ orders }) => orders.remind('1h', { key: 'first' });

async function withDeadLetters({ messaging }) {
  await messaging.sendAll(
    'mail',
    ['ada', 'bob', 'eve'].map((to) => ({ to, error: 'refused' })),
  );
  await messaging.publish('orders', { to: 'depot', error: 'closed' });
}

describe.skipIf(!chromiumPath)('in Chromium', () => {
  test('a timer is run now, once even on a double click, and its outcome is shown', async () => {
    const { shop, page } = await shopAt('timers', () => {});
    await button(page, 'Run now').dblclick();
    await shows(page.getByRole('status'), 'Triggered the timer of Reports.nightly.');
    await shows(row(page, 'Reports.nightly'), /waiting \w+ now in 2 h/);
    await shop.container.settle();
    expect(shop.events).toEqual(['nightly']);
  });

  test('a timer is paused and resumed', async () => {
    const { shop, page } = await shopAt('timers', withTimer);
    await button(row(page, 'first'), 'Pause').click();
    await shows(row(page, 'first'), 'paused');
    await shop.container.advance('90 minutes');
    expect(shop.events).toEqual([]);
    await button(row(page, 'first'), 'Resume').click();
    await happened(shop, ['timer first']);
  });

  test('a failed timer is retried', async () => {
    const { shop, page } = await shopAt('timers', ({ orders }) =>
      orders.remind(0, { key: 'k', info: { error: 'no' } }),
    );
    shop.broken = false;
    await button(page, 'Retry').click();
    await happened(shop, ['timer k']);
  });

  test('a timer is cancelled only after a question', async () => {
    const { shop, page } = await shopAt('timers', async ({ orders }) => {
      await orders.remind('1h', { key: 'first' });
      await orders.remind('1h', { key: 'second' });
    });
    await button(row(page, 'first'), 'Cancel').click();
    await answer(page, 'Go back');
    await button(row(page, 'second'), 'Cancel').click();
    await shows(page.getByRole('dialog'), 'Cancel the timer second of Orders?');
    await answer(page, 'Cancel the timer');
    await counts(row(page, 'second'), 0);
    await shop.container.advance('1h');
    expect(shop.events).toEqual(['timer first']);
  });

  test('an action on a timer that has gone says so', async () => {
    const { shop, page } = await shopAt('timers', withTimer);
    await button(row(page, 'first'), 'Cancel').click();
    await shop.container.advance('1h');
    await answer(page, 'Cancel the timer');
    await shows(page.getByRole('status'), 'It may have run or been cancelled.');
    await button(page, 'Dismiss').click();
    await shows(page.getByRole('status'), /^$/);
  });

  test('a queue is paused and resumed', async () => {
    const { shop, page } = await shopAt('queues', () => {});
    await button(row(page, 'mail'), 'Pause').click();
    await shows(row(page, 'mail'), 'paused');
    await shop.messaging.send('mail', { to: 'ada' });
    await shop.container.settle();
    await shows(row(page, 'mail'), 'paused 1');
    expect(shop.events).toEqual([]);
    await button(row(page, 'mail'), 'Resume').click();
    await happened(shop, ['mail ada']);
  });

  test('one dead letter is redelivered, and another purged', async () => {
    const { shop, page } = await shopAt('dead-letters', withDeadLetters);
    shop.broken = false;
    await button(row(page, 'depot'), 'Redeliver').click();
    await happened(shop, ['mail depot']);
    await counts(rowsOf(page), 3);
    await button(row(page, 'bob'), 'Purge').click();
    await shows(page.getByRole('dialog'), "to: 'bob'");
    await answer(page, 'Purge');
    await counts(rowsOf(page), 2);
    expect((await shop.messaging.getDeadLetters('mail')).map(({ body }) => body.to)).toEqual(['ada', 'eve']);
  });

  test.each([
    ['Redeliver all', 'Redelivered 3 dead letters.', ['mail ada', 'mail bob', 'mail eve']],
    ['Purge all', 'Purged 3 dead letters.', []],
  ])('%s takes the dead letters of one queue', async (action, notice, events) => {
    const { shop, page } = await shopAt('dead-letters', withDeadLetters);
    shop.broken = false;
    await page.getByLabel('Queue').selectOption({ label: 'mail (3)' });
    await button(page, action).click();
    await answer(page, action);
    await shows(page.getByRole('status'), notice);
    await page.getByLabel('Queue').selectOption({ label: 'All queues' });
    await shows(rowsOf(page), 'depot');
    await shop.container.settle();
    expect(shop.events.toSorted()).toEqual(events);
  });

  test('it works by keyboard, and the focus is kept through refreshes', async () => {
    const { shop, page } = await shopAt('', withTimer);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await rowsOf(page).first().waitFor();
    await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
    await button(row(page, 'first'), 'Run now').focus();
    await press('Tab', 'Enter');
    await isFocused(button(row(page, 'first'), 'Resume'));
    expect(await page.evaluate(() => getComputedStyle(document.activeElement).outlineStyle)).toBe('solid');

    await shop.orders.remind('1m', { key: 'earlier' });
    await counts(rowsOf(page), 3);
    await isFocused(button(row(page, 'first'), 'Resume'));

    await press('Tab', 'Enter');
    await isFocused(button(page, 'Go back'));
    await press('Escape');
    await counts(page.locator('dialog'), 0);
    await isFocused(button(row(page, 'first'), 'Cancel'));
    await press('Enter');
    await isFocused(button(page, 'Go back'));
    await press('Tab', 'Enter');
    await counts(row(page, 'first'), 0);
    await isFocused(page.getByRole('table'));
  });

  test('the focus follows a row that moves', async () => {
    const { shop, page } = await shopAt('timers', async ({ orders }) => {
      for (const hours of [3, 4, 5]) await orders.remind(`${hours * 10}h`, { key: `after-${hours}` });
    });
    await button(row(page, 'Reports'), 'Pause').focus();
    await shop.orders.remind('24h', { key: 'between' });
    await shop.container.advance('3h');
    await shows(rowsOf(page).first(), 'between');
    await isFocused(button(row(page, 'Reports'), 'Pause'));
  });

  test('read-only mode offers no action', async () => {
    const { page, url } = await shopAt('timers', withDeadLetters, { readOnly: true });
    for (const path of ['timers', 'queues', 'dead-letters?kind=queue&name=mail']) {
      await page.goto('about:blank');
      await page.goto(`${url}/#/${path}`);
      await shows(page.locator('main > header'), 'Read-only');
      await rowsOf(page).first().waitFor();
      expect(await page.getByRole('button', { name: /Run|Pause|Cancel|Redeliver|Purge/ }).count()).toBe(0);
    }
  });

  test('the page asks for the token, refuses a wrong one, and keeps the right one for the tab', async () => {
    const { shop, page } = await shopAt('timers', withTimer, { authorize: { token: 'open-sesame' } });
    for (const wrong of ['open-barley', 'sésame ☕']) {
      await page.getByLabel('Token').fill(wrong);
      await Promise.all([page.waitForResponse((response) => response.status() === 401), page.keyboard.press('Enter')]);
      await shows(page.getByRole('alert'), 'That is not the token');
    }
    await page.getByLabel('Token').fill('open-sesame');
    await page.keyboard.press('Enter');
    await counts(rowsOf(page), 2);
    await page.reload();
    await button(row(page, 'first'), 'Run now').click();
    await happened(shop, ['timer first']);
  });

  test('a form on a page of another origin cannot purge', async () => {
    const { shop, url } = await shopAt('', withDeadLetters);
    const other = await listen((_, response) => {
      response.setHeader('content-type', 'text/html');
      response.end(`<form method="post" action="${url}/?action=purge&kind=queue&name=mail"><button>Go</button></form>`);
    });
    const page = await visit(other);
    const [response] = await Promise.all([page.waitForResponse(/action=purge/), button(page, 'Go').click()]);
    expect(response.status()).toBe(403);
    expect(await shop.messaging.getDeadLetters('mail')).toHaveLength(3);
  });
});
