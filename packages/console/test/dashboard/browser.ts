import { chromiumPath, eventually, onEnd } from '@beanery/test-support';
import { chromium } from 'playwright-core';
import { afterAll, expect } from 'vitest';

const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

let launching;
afterAll(async () => (await launching)?.close());

/** A page that fails its test if a script throws, the content policy is broken, or another host is asked for anything. */
export async function visit(url, options = {}) {
  const browser = await (launching ??= chromium.launch({ executablePath: chromiumPath, args: OFFLINE }));
  const context = await browser.newContext({ locale: 'en-GB', timezoneId: 'UTC', ...options });
  const page = await context.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (line) => /Content Security Policy|Trusted/i.test(line.text()) && problems.push(line.text()));
  page.on('request', (request) => new URL(request.url()).hostname === '127.0.0.1' || problems.push(request.url()));
  onEnd(async () => {
    await context.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  return page;
}

export const button = (within, name) => within.getByRole('button', { name, exact: true });
export const rowsOf = (page) => page.locator('tbody tr:not(.details)');
export const row = (page, text) => rowsOf(page).filter({ hasText: text });

/** Waits until the text of what is located, with its white space collapsed, holds or matches `expected`. */
export function shows(locator, expected) {
  return eventually(async () => expect((await locator.innerText()).replace(/\s+/g, ' ')).toMatch(expected));
}

export function counts(locator, expected) {
  return eventually(async () => expect(await locator.count()).toBe(expected));
}

export function isFocused(locator) {
  return eventually(async () => expect(await locator.evaluate((each) => each === document.activeElement)).toBe(true));
}
