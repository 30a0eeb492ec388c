import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cli, scratch } from '../../test/support/cli.js';
import { examplesOf, pages, promisedBy } from '../../test/support/manual.js';
import { serveWebhook } from '../../test/support/watching.js';
import { startBroker } from '../support/broker.js';
import { startNeo4j } from '../support/start-neo4j.js';

const path = scratch();
let broker, database, env;

/** The graphs that the manual speaks of, and the built package as a user's project would have it. */
beforeAll(async () => {
  [broker, database] = await Promise.all([startBroker(), startNeo4j()]);
  const { url, password } = database.server;
  env = { PATH: process.env.PATH, NEO4J_PASSWORD: password };
  for (const flags of [
    `${url} --vertices 30000 --label Person --type KNOWS --flip 0.05`,
    `${broker.url('ratings')} --vertices 4000 --clusters 100 --flip 0.05`,
    `${broker.url('follows')} --vertices 4000`,
  ])
    expect((await cli(['generate', ...flags.split(' ')], { env })).code).toBe(0);
  mkdirSync(path('node_modules'));
  symlinkSync(resolve('.'), path('node_modules/graphsonde'));
  symlinkSync(resolve('node_modules/neo4j-driver'), path('node_modules/neo4j-driver'));
});
afterAll(() => Promise.all([broker.stop(), database.container.stop()]));

const forTestServers = (code) =>
  code
    .replaceAll('neo4j://127.0.0.1:7687', database.server.url)
    .replaceAll('127.0.0.1:9092', new URL(broker.url('any')).host)
    .replaceAll('PASSWORD=secret', `PASSWORD=${database.server.password}`);

/** Every command must exit with 0, or as its comment says. Those that build and test the project are left to CI. */
const scriptOf = (code) =>
  [
    'set -e',
    `graphsonde() { node '${resolve('dist/cli/graphsonde.cjs')}' "$@"; }`,
    ...code
      .replace(/(npm ci && )?npx /g, '')
      .split('\n')
      .filter((line) => !/^(npm|scripts\/)/.test(line))
      .map((line) =>
        line.replace(/^(.*?) +# exits with (\d).*/, 'code=0; $1 || code=$?; [ $code = $2 ]'),
      ),
  ].join('\n');

const toRun = (page) =>
  examplesOf(page).filter(({ language, code, needsServer }) =>
    language === 'sh' ? /graphsonde /.test(code) : language !== 'text' && needsServer,
  );

test.each(pages.filter((page) => toRun(page).length > 0))(
  'the examples of %s work',
  async (page) => {
    const cwd = path(page.replace('/', '-'));
    mkdirSync(cwd);
    const hook = await serveWebhook();
    const run = (...[program, ...args]) =>
      promisify(execFile)(program, args, { cwd, env: { ...env, ALERT_WEBHOOK_URL: hook.url } });
    for (const example of toRun(page)) {
      const code = forTestServers(example.code);
      if (example.language === 'yaml') {
        writeFileSync(join(cwd, 'config.yaml'), code);
      } else if (example.language === 'sh') {
        await expect(run('bash', '-c', scriptOf(code))).resolves.toBeDefined();
      } else {
        const { stdout } = await run(process.execPath, '--input-type=module', '-e', code);
        expect(stdout.trim().split('\n')).toEqual(promisedBy(code));
      }
    }
  },
);
