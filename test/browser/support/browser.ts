import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import axe from 'axe-core';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { cleanUp, type Server } from '../../support/product';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const WITHOUT_BACKGROUND_TRAFFIC = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };

let browser: Browser;
const faults: string[] = [];

function findChromium() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const found =
    process.env.CHROMIUM_PATH ??
    NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
  if (!found) throw new Error('No Chromium is on PATH. Install one, or name it in CHROMIUM_PATH.');
  return found;
}

/** Gives a file's tests a browser, and fails each test during which a page reported a fault. */
export function useBrowser() {
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: WITHOUT_BACKGROUND_TRAFFIC });
  });
  afterEach(async () => {
    const seen = [...faults];
    await Promise.all(browser.contexts().map((context) => context.close()));
    faults.length = 0;
    expect(seen).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await cleanUp();
  });
}

/** A fresh tab. `expected` matches the console errors that the test provokes on purpose. */
export async function open(
  server: Server,
  address = '/',
  { expected, ...options }: BrowserContextOptions & { expected?: RegExp } = {},
) {
  const context = await browser.newContext({
    baseURL: server.url,
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  context.setDefaultTimeout(30_000);
  await context.route(
    (url) => url.origin !== server.url,
    (route) => {
      faults.push(`A call to another host: ${route.request().url()}`);
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on('pageerror', (error) => faults.push(`${page.url()}: ${error.stack}`));
  page.on('console', (message) => {
    if (message.type() === 'error' && !expected?.test(message.text())) faults.push(`${page.url()}: ${message.text()}`);
  });
  await page.goto(address);
  await settled(page);
  return page;
}

/** Waits until nothing on the page is still loading or drawing. */
export async function settled(page: Page) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  await page.locator('h1').waitFor();
  await page.locator('.loading, [aria-busy=true], .chart [data-drawn=false]').first().waitFor({ state: 'detached' });
}

export async function go(page: Page, view: string) {
  await page.goto(`/#/${view}`);
  await settled(page);
}

/** Drops a file on the page, as from the desktop. */
export async function drop(page: Page, name: string, content: string | Buffer) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, `${content}`],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

/** Drops real files and folders. Only the browser itself can make such a drop. */
export async function dropPaths(page: Page, files: string[]) {
  const devTools = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await devTools.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
}

export async function download(page: Page, what: string) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: `Download ${what}`, exact: true }).click(),
  ]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export const fileEntry = (page: Page, name: string) =>
  page.getByRole('listitem').filter({ has: page.getByRole('link', { name, exact: true }) });

/** The text of a table's cells below its heading, row by row. */
export const cellsOf = (page: Page, table = page.locator('table')) =>
  table
    .locator('tbody tr, tfoot tr')
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));

/** What makes the page hard to use: axe's serious findings, and anything that sticks out of the screen. */
export async function barriers(page: Page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window['axe'].run({ resultTypes: ['violations'], preload: false }));
  const found = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id} at ${nodes[0].target}: ${nodes[0].failureSummary}`);
  if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) found.push('scrolls sideways');
  return found.map((barrier) => `${page.url()}: ${barrier}`);
}
