import { hostname } from 'node:os';
import { chromiumPath, freshStore, seededRandom, STORES } from '@beanery/test-support';
import { DependsOn, Inject, Singleton } from 'beanery';
import { describe, expect, test } from 'vitest';
import { button, counts, isFocused, row, rowsOf, shows, visit } from './browser.ts';
import { contend, deploy, openShop, serve } from './support.ts';

const PAGES = ['Overview', 'Components', 'Locks and pools', 'Timers', 'Queues', 'Dead letters', 'Nodes'];

const go = (page, name) => page.getByRole('navigation', { name: 'Pages' }).getByRole('link', { name }).click();
const boxesOf = (page) => page.getByRole('group', { name: 'Component graph' }).getByRole('link');

/** Singletons named Part0, Part1 and so on, each of which depends on some earlier ones. */
function parts(count, choose) {
  const components = [];
  for (let n = 0; n < count; n++) {
    @Singleton({ name: `Part${n}` })
    @DependsOn(...new Set(n === 0 ? [] : choose(components)))
    class Part {}
    components.push(Part);
  }
  return components;
}

async function troubledShop(options) {
  const shop = await openShop(options);
  await shop.orders.remind('10 minutes', { key: 'soon' });
  await shop.orders.remind(0, { key: 'doomed', info: { error: 'card declined' } });
  await shop.messaging.sendAll('mail', [{ to: 'ada' }, { to: 'bob' }, { error: 'mailbox full' }]);
  await shop.messaging.send('invoices', {});
  await shop.container.advance('3 minutes');
  return shop;
}

describe.skipIf(!chromiumPath)('in Chromium', () => {
  test.each(STORES)('the pages show what the store holds, on %s', async (kind) => {
    const { container } = await troubledShop({ store: await freshStore(kind) });
    const page = await visit(await serve({ container }));
    await shows(page.getByRole('list', { name: 'Health' }), 'Gate open Store up');
    await shows(
      page.locator('.tiles'),
      'Waiting timers 2 Failed timers 1 Waiting messages 1 Dead letters 1 Live nodes 1',
    );
    await shows(rowsOf(page).first(), 'Orders once · soon – in 7 min');
    expect(await page.title()).toBe('Overview · shop · Beanery');

    await go(page, 'Timers');
    await shows(row(page, 'doomed'), /failed .*card declined/);
    await shows(row(page, 'Reports.nightly'), /0 2 \* \* \*.* waiting – in 117 min/);
    await counts(page.locator('[title="00:10: 1 timer"]'), 1);
    await page.getByLabel('Range', { exact: true }).selectOption('day');
    await counts(page.getByRole('img', { name: '2 timers due in this range' }), 1);

    await go(page, 'Queues');
    await shows(row(page, 'invoices'), 'invoices Queue 1 3 min 0 0 0');
    await shows(row(page, 'orders/Shipping'), 'Subscription 0');
    await counts(row(page, 'mail').getByRole('img', { name: '2 done, 1 failed' }), 1);

    await row(page, 'mail').getByRole('link', { name: '1' }).click();
    await shows(row(page, 'mailbox full'), /mailbox full 1 3 min ago/);

    await go(page, 'Nodes');
    await shows(row(page, hostname()), `this node live ${process.pid}`);
  });

  test('the graph is drawn in start order, with an arrow for each dependency', async () => {
    const page = await visit(`${await serve({ container: (await openShop()).container })}/#/components`);
    await counts(boxesOf(page), 7);
    await counts(page.locator('.edge'), 6);
    const leftOf = async (name) => (await boxesOf(page).filter({ hasText: name }).boundingBox()).x;
    const lefts = await Promise.all(['Catalogue', 'Inventory', 'Orders', 'Reports'].map(leftOf));
    expect(lefts).toEqual([...new Set(lefts)].sort((a, b) => a - b));
    await shows(rowsOf(page).nth(3), '4 Orders singleton Inventory Payments Reports Shipping');
    await boxesOf(page).filter({ hasText: 'Orders' }).click();
    await counts(page.locator('.edge.chosen'), 4);
  });

  test('a tangled graph is drawn within its bounds, and can be fitted to the page', async () => {
    const random = seededRandom(1);
    const components = parts(40, (earlier) => [0, 1].map(() => earlier[Math.floor(random() ** 2 * earlier.length)]));
    const page = await visit(`${await serve({ container: await deploy({ components }) })}/#/components`);
    await button(page, 'Fit').click();
    await button(page, 'Actual size').waitFor();
    const [frame, drawn] = await Promise.all([
      page.locator('.frame').boundingBox(),
      page.locator('.edge, rect').evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON())),
    ]);
    const isOutside = ({ left, top, right, bottom }) =>
      left < frame.x || top < frame.y || right > frame.x + frame.width || bottom > frame.y + frame.height;
    expect(drawn.length).toBeGreaterThan(100);
    expect(drawn.filter(isOutside)).toEqual([]);
  });

  test('a cycle through a lazy injection is drawn', async () => {
    @Singleton
    class Hen {
      @Inject(() => Egg, { lazy: true }) egg;
    }
    @Singleton
    class Egg {
      @Inject(Hen) hen;
    }
    const page = await visit(`${await serve({ container: await deploy({ components: [Hen, Egg] }) })}/#/components`);
    await counts(page.locator('.edge'), 2);
    await counts(page.locator('.edge.lazy'), 1);
  });

  test('of thousands of components, those around the chosen one are drawn', async () => {
    const components = parts(3000, (earlier) => [earlier[0], earlier.at(-1)]);
    const page = await visit(`${await serve({ container: await deploy({ components }) })}/#/components`);
    await counts(rowsOf(page), 25);
    await page.getByLabel('Find a component').fill('part1500');
    await page.getByRole('table').getByRole('link', { name: 'Part1500' }).click();
    await shows(page.locator('#graph header'), '6 of 3,000 components, around Part1500');
    await boxesOf(page).filter({ hasText: 'Part0' }).click();
    await shows(page.locator('#graph header'), '31 of 3,000 components, around Part0');
  });

  test('locks and pools show their holders and waiters, and update by themselves', async () => {
    const { container, release } = contend(await openShop());
    await container.advance('5s');
    const page = await visit(`${await serve({ container })}/#/locks`);
    await shows(row(page, 'Inventory'), 'Lock held 1 waiting restock write, 5 s available read, 5 s');
    await shows(row(page, 'Payments'), 'Pool of 2 2 of 2 1 waiting charge 5 s charge 5 s charge 5 s');
    await release();
    await shows(row(page, 'Inventory'), 'Lock free');
  });

  test('the depth of a queue is charted while its page is open', async () => {
    const { container, messaging } = await troubledShop();
    const page = await visit(`${await serve({ container })}/#/queues`);
    await button(row(page, 'invoices'), 'Details').click();
    await messaging.sendAll('invoices', [1, 2]);
    await counts(page.getByRole('img', { name: 'Depth went from 1 to 3' }), 1);
  });

  test('with only a store, the graph and the locks say why they are missing', async () => {
    const { store } = await troubledShop({ now: new Date() });
    const page = await visit(await serve({ store }));
    await shows(page.locator('.tiles'), 'Failed timers 1');
    await shows(page.locator('.brand'), 'shop');
    await go(page, 'Components');
    await shows(page.getByRole('main'), 'A store knows nothing of the component graph');
    await go(page, 'Locks and pools');
    await shows(page.getByRole('main'), 'A store knows nothing of locks and pools');
  });

  test('each page of an empty application says what would appear there', async () => {
    const page = await visit(await serve({ container: await deploy({ components: [] }) }));
    const titles = [
      'No timer is waiting',
      'No components',
      'No locks or pools',
      'No timers',
      'No queues',
      'No dead letters',
    ];
    for (const [index, title] of titles.entries()) {
      await go(page, PAGES[index]);
      await shows(page.getByRole('main'), title);
    }
  });

  test('long lists are paged, and a filter starts again at the first page', async () => {
    const { container, orders, messaging } = await openShop();
    for (let n = 1; n <= 30; n++) await orders.remind(n * 60_000, { key: `order-${n}.` });
    await messaging.sendAll('mail', Array(27).fill({ error: 'no' }));
    await container.settle();
    const page = await visit(`${await serve({ container })}/#/timers`);
    await counts(rowsOf(page), 25);
    await button(page, 'Next').click();
    await shows(rowsOf(page).first(), 'order-26.');
    await isFocused(button(page, 'Next'));
    await page.getByLabel('Component').selectOption('Reports');
    await counts(rowsOf(page), 1);
    await page.getByLabel('State').selectOption('failed');
    await shows(page.getByRole('main'), 'No timer matches');

    await go(page, 'Dead letters');
    await button(page, 'Next').click();
    await counts(rowsOf(page), 2);
    await button(page, 'Previous').click();
    await counts(rowsOf(page), 25);
  });

  test('markup in names, info, bodies, properties and errors stays text', async () => {
    const markup = '<img src=x onerror=alert(1)></pre><b>bold</b>';
    @Singleton({ name: markup })
    class Odd {}
    const shop = await openShop({ name: markup });
    await shop.orders.remind(0, { key: markup, info: { error: markup } });
    await shop.messaging.send(
      'mail',
      { error: `${markup}\u202e` },
      { properties: { [markup]: markup }, group: markup },
    );
    await shop.container.settle();
    const holdsOnlyText = async (page, times) => {
      await counts(page.locator('main').getByText(markup), times);
      expect(await page.locator('main img, b, dialog img').count()).toBe(0);
    };

    const page = await visit(`${await serve({ container: shop.container })}/#/dead-letters`);
    await button(page, 'Details').click();
    await holdsOnlyText(page, 6);
    await shows(page.locator('pre').first(), `${markup}\\u202e`);
    await shows(page.locator('.brand'), markup);
    await go(page, 'Timers');
    await button(row(page, 'failed'), 'Details').click();
    await holdsOnlyText(page, 5);
    await button(row(page, 'failed'), 'Cancel').click();
    await shows(page.getByRole('dialog'), markup);

    const graph = await visit(`${await serve({ container: await deploy({ components: [Odd] }) })}/#/components`);
    await holdsOnlyText(graph, 2);
  });

  test('when the application stops, the page keeps what it had and says that it is stale', async () => {
    const { container } = await openShop();
    const page = await visit(`${await serve({ container })}/#/timers`);
    await counts(rowsOf(page), 1);
    await container.stop();
    await shows(page.getByRole('alert'), 'What you see is out of date. The container has stopped');
    expect(await rowsOf(page).count()).toBe(1);
    await go(page, 'Queues');
    await shows(page.getByRole('alert'), 'This page cannot be loaded.');
  });

  test('a page recovers by itself from a lost connection', async () => {
    const page = await visit(`${await serve({ container: (await openShop()).container })}/#/timers`);
    await counts(rowsOf(page), 1);
    await page.context().setOffline(true);
    await shows(page.getByRole('alert'), 'The server does not answer.');
    await page.context().setOffline(false);
    await counts(page.getByRole('alert'), 0);
  });

  test('while updates are paused nothing is asked for', async () => {
    const { container, orders } = await openShop();
    const page = await visit(`${await serve({ container })}/#/timers`);
    await page.clock.install();
    await page.reload();
    await counts(rowsOf(page), 1);
    await button(page, 'Live updates').click();
    await shows(button(page, 'Live updates'), 'Updates paused');
    const asked = [];
    page.on('request', (request) => asked.push(request.url()));
    await page.clock.runFor(60_000);
    await orders.remind('1h');
    expect(asked).toEqual([]);
    await button(page, 'Live updates').click();
    await counts(rowsOf(page), 2);
  });

  test('the theme follows the system, and a choice is remembered', async () => {
    const page = await visit(await serve({ container: await deploy({ components: [] }) }), { colorScheme: 'dark' });
    const brightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await brightness()).toBeLessThan(50);
    await button(page, 'Switch theme').click();
    await page.reload();
    await button(page, 'Switch theme').waitFor();
    expect(await brightness()).toBeGreaterThan(200);
  });

  test('no page is wider than a narrow screen, whatever it holds', async () => {
    const { container, orders, messaging } = await troubledShop();
    await orders.remind('1h', { key: 'k'.repeat(150) });
    await messaging.send('mail', { error: 'e'.repeat(500) });
    await messaging.send('q'.repeat(150), {});
    await container.settle();
    const page = await visit(await serve({ container }), { viewport: { width: 340, height: 700 } });
    for (const name of PAGES) {
      await go(page, name);
      await shows(page.getByRole('heading', { level: 1 }), name);
      await rowsOf(page).first().waitFor();
      for (const opener of await button(page, 'Details').all()) await opener.click();
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(340);
    }
  });
});
