import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cli, scratch } from '../../test/support/cli.js';
import { SOON, startMonitor } from '../support/monitor-process.js';

const HOSTILE = '</script><b>"x\'';
const named = (vertex) => `"${(HOSTILE + vertex).replaceAll('"', '""')}"`;
const path = scratch();
const graph = path('graph.csv');
let browser;

beforeAll(async () => {
  const executablePath =
    process.env.CHROMIUM ??
    execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  const { stdout } = await cli([
    'generate',
    '-',
    '--vertices',
    900,
    '--sizes',
    '4,3,2',
    '--flip',
    0.05,
  ]);
  writeFileSync(
    graph,
    stdout.replace(/^(\d+)\t(\d+)\t/gm, (_, a, b) => `${named(a)},${named(b)},`),
  );
});
afterAll(() => browser.close());

/** Opens a page wide and narrow. It must fit, load nothing else, and keep hostile names as text. */
async function inspect(url, check) {
  for (const width of [1280, 360]) {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(url);
    await check(page);
    expect(await page.locator('body').innerText()).toContain(HOSTILE);
    expect(await page.locator('b, script').count()).toBe(0);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
    expect(requests).toEqual([url]);
    await page.close();
  }
}

test('the audit page', async () => {
  expect((await cli(['audit', graph, '--html', path('audit.html')])).code).toBe(0);
  await inspect(pathToFileURL(path('audit.html')).href, async (page) => {
    expect(await page.locator('h1').innerText()).toBe('The graph splits into 3 large clusters.');
    expect(await page.locator('svg[role=img]').count()).toBe(8);
    expect(await page.locator('code').last().innerText()).toMatch(
      /^graphsonde audit .* --seed \d+$/,
    );
  });
});

test('the audit page of many communities, with hostile traits', async () => {
  const { stdout } = await cli([
    'generate',
    '-',
    '--vertices',
    4000,
    '--clusters',
    80,
    '--heavy-tails',
  ]);
  const [edges, table] = [path('many.csv'), path('table.csv')];
  writeFileSync(
    edges,
    stdout.replace(/^(\d+)\t(\d+)/gm, (_, a, b) => `${named(a)},${named(b)}`),
  );
  const rows = Array.from(
    { length: 4000 },
    (_, vertex) => `${named(vertex)},${named(Math.floor(vertex / 50))}`,
  );
  writeFileSync(table, [`id,${named('')}`, ...rows].join('\n'));
  expect(
    (await cli(['audit', edges, '--vertex-table', table, '--html', path('many.html')])).code,
  ).toBe(0);
  await inspect(pathToFileURL(path('many.html')).href, async (page) => {
    expect(await page.locator('h2').allInnerTexts()).toEqual([
      'Modularity against chance',
      'Sizes and conductance',
      'One community',
      'Example communities',
      'Degrees and vital signs',
      'Hubs',
      'Cost, and how to replay it',
    ]);
    expect(await page.locator('.trait').first().innerText()).toContain(HOSTILE);
    expect(await page.content()).not.toMatch(/NaN|Infinity|undefined/);
  });
});

test('the drift page', async () => {
  const lines = readFileSync(graph, 'utf8').split('\n');
  writeFileSync(path('less.csv'), lines.filter((_, at) => at % 4).join('\n'));
  expect(
    (await cli(['drift', path('less.csv'), '--against', graph, '--html', path('drift.html')])).code,
  ).toBe(1);
  await inspect(pathToFileURL(path('drift.html')).href, async (page) => {
    expect(await page.locator('h1').innerText()).toMatch(
      /^The graph has changed: 2\d.* of the edges are gone/,
    );
    expect(await page.locator('svg circle').count()).toBe(12);
    expect(await page.content()).not.toMatch(/NaN|Infinity|undefined/);
  });
});

test('the status page, the metrics and the alert rules', async () => {
  const name = `${HOSTILE}\n\\`;
  const monitor = await startMonitor(path('config.yaml'), {
    sources: { [name]: { file: graph } },
    checks: {
      [name]: { source: name, check: 'balance' },
      shape: { source: name, check: 'clusters', k: 3 },
    },
  });
  await expect.poll(() => monitor.runs.length, SOON).toBe(4);
  await inspect(`${monitor.url}/`, async (page) => {
    expect(await page.locator('h1').innerText()).toBe('1 of 2 checks pass.');
    expect(await page.locator('figure svg polygon').count()).toBeGreaterThan(8);
    expect(await page.content()).not.toMatch(/NaN|Infinity|undefined/);
    await page.locator('summary').first().click();
    expect(await page.locator('tr:visible').count()).toBe(2);
  });
  expect((await fetch(`${monitor.url}/`, { method: 'POST' })).status).toBe(405);

  const metrics = await monitor.get('/metrics');
  expect(metrics).toContain(
    String.raw`graphsonde_check_verdict{check="</script><b>\"x'\n\\",verdict="reject"} 1`,
  );
  execFileSync('promtool', ['check', 'metrics'], { input: metrics });
  execFileSync('promtool', ['check', 'config', 'examples/prometheus.yaml']);
  execFileSync('promtool', ['test', 'rules', 'examples/alerts.test.yaml']);
});
