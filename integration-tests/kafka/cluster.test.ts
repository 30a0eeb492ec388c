import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import kafkajs from 'kafkajs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openKafka } from '../../src/kafka.js';
import { cli, scratch } from '../../test/support/cli.js';
import { eachPlantedEdge } from '../../test/support/families.js';
import { signedEdgesOf } from '../../test/support/memory-log.js';
import { serveWebhook } from '../../test/support/watching.js';
import { SOON, startMonitor } from '../support/monitor-process.js';
import { startKafka, writeProperties } from '../support/processes.js';
import { topicsOn } from '../support/topics.js';

const MODULE = 'org.apache.kafka.common.security';
const PASSWORD = 'hunter2!';
const path = scratch();
let kafka, topics, topic, tokens;

/** A broker that is given no keys to check tokens with takes unsigned ones. */
const tokenFor = (sub) =>
  [{ alg: 'none' }, { sub, iat: Date.now() / 1000, exp: Date.now() / 1000 + 3600 }]
    .map((part) => `${Buffer.from(JSON.stringify(part)).toString('base64url')}.`)
    .join('');

/** A certificate for the brokers and one for a client, in the forms that OpenSSL and Java write. */
function makeCertificates() {
  const run = (line) =>
    execFileSync(line.split(' ')[0], line.split(' ').slice(1), { cwd: path('.'), stdio: 'ignore' });
  for (const name of ['broker', 'app'])
    run(
      `openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1 -keyout ${name}.key -out ${name}.crt`,
    );
  writeFileSync(
    path('broker.pem'),
    `${readFileSync(path('broker.key'))}${readFileSync(path('broker.crt'))}`,
  );
  run(`openssl pkcs8 -topk8 -in app.key -out locked.key -passout pass:${PASSWORD}`);
  run(
    `openssl pkcs12 -export -in app.crt -inkey app.key -out key.PKCS12 -passout pass:${PASSWORD}`,
  );
  run(
    `keytool -importkeystore -srckeystore key.PKCS12 -srcstorepass ${PASSWORD} -destkeystore key.JKS -deststoretype JKS -deststorepass ${PASSWORD}`,
  );
  for (const type of ['JKS', 'PKCS12'])
    run(
      `keytool -importcert -noprompt -file broker.crt -keystore trust.${type} -storetype ${type} -storepass ${PASSWORD}`,
    );
}

beforeAll(async () => {
  makeCertificates();
  kafka = await startKafka(path, 3, {
    listeners: { MUTUAL: 'SSL', LOGIN: 'SASL_SSL' },
    formatting: ['app', 'stranger'].flatMap((name) => [
      '--add-scram',
      `SCRAM-SHA-512=[name=${name},password=${PASSWORD}]`,
    ]),
    properties: {
      'ssl.keystore.type': 'PEM',
      'ssl.keystore.location': path('broker.pem'),
      'ssl.truststore.type': 'PEM',
      'ssl.truststore.location': path('app.crt'),
      'listener.name.mutual.ssl.client.auth': 'required',
      'ssl.principal.mapping.rules': 'RULE:^CN=(.*)$/$1/',
      'sasl.enabled.mechanisms': 'SCRAM-SHA-512,OAUTHBEARER',
      'listener.name.login.scram-sha-512.sasl.jaas.config': `${MODULE}.scram.ScramLoginModule required;`,
      'listener.name.login.oauthbearer.sasl.jaas.config': `${MODULE}.oauthbearer.OAuthBearerLoginModule required unsecuredLoginStringClaim_sub="broker";`,
      'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
      'super.users': 'User:ANONYMOUS',
    },
  });
  topics = await topicsOn(kafka.brokers, 3);
  topic = await topics.topic(3);
  const edges = [];
  eachPlantedEdge({ vertices: 8000, clusters: 100 }, (source, target) =>
    edges.push({ source, target, sign: (source + target) % 9 ? 1 : -1 }),
  );
  await topics.send(topic, edges);
  // The one right that the manual asks for.
  const { AclResourceTypes, ResourcePatternTypes, AclOperationTypes, AclPermissionTypes } = kafkajs;
  const resource = {
    resourceType: AclResourceTypes.TOPIC,
    resourceName: topic,
    resourcePatternType: ResourcePatternTypes.LITERAL,
  };
  await topics.admin.createAcls({
    acl: [
      {
        ...resource,
        principal: 'User:app',
        host: '*',
        operation: AclOperationTypes.READ,
        permissionType: AclPermissionTypes.ALLOW,
      },
    ],
  });
  tokens = createServer(async (request, response) => {
    const form = String(Buffer.concat(await request.toArray()));
    const known =
      request.headers.authorization === `Basic ${btoa(`app:${PASSWORD}`)}` &&
      form === 'grant_type=client_credentials&scope=read';
    response
      .writeHead(known ? 200 : 401)
      .end(JSON.stringify(known ? { access_token: tokenFor('app'), expires_in: 3600 } : {}));
  }).listen(0, '127.0.0.1');
  await once(tokens, 'listening');
});

afterAll(async () => {
  tokens?.close();
  await topics?.disconnect();
  await kafka?.stop();
});

describe('access', () => {
  const tokenUrl = () => `http://127.0.0.1:${tokens.address().port}/token`;
  const at = (listener) => `kafka://${kafka.nodes[0].addresses[listener]}/${topic}`;
  const info = (listener, flags, env) =>
    cli(['info', at(listener), '--tls-ca', path('broker.crt'), ...flags], { env });
  const login = (KAFKA_USERNAME, KAFKA_PASSWORD = PASSWORD) => ({ KAFKA_USERNAME, KAFKA_PASSWORD });
  const mutual = (key) => ['--tls-cert', path('app.crt'), '--tls-key', path(key)];
  const oauth = () => ['--sasl', 'oauthbearer', '--oauth-url', tokenUrl(), '--oauth-scope', 'read'];
  const READ = { code: 0, stdout: expect.stringMatching(/8,000 vertices/), stderr: '' };

  test('mutual TLS, SCRAM and OAUTHBEARER', async () => {
    await expect.poll(() => info('MUTUAL', mutual('app.key')), SOON).toMatchObject(READ);
    expect(
      await info('MUTUAL', mutual('locked.key'), { KAFKA_TLS_KEY_PASSWORD: PASSWORD }),
    ).toMatchObject(READ);
    expect(await info('LOGIN', ['--sasl', 'scram-sha-512'], login('app'))).toMatchObject(READ);
    expect(
      await info('LOGIN', ['--sasl', 'oauthbearer'], { KAFKA_TOKEN: tokenFor('app') }),
    ).toMatchObject(READ);
    expect(await info('LOGIN', oauth(), login('app'))).toMatchObject(READ);
  });

  test('each refusal names its cause, and no secret', async () => {
    for (const [result, cause] of [
      [await info('MUTUAL', []), /client certificate/],
      [
        await info('MUTUAL', mutual('locked.key'), { KAFKA_TLS_KEY_PASSWORD: 'hunter2' }),
        /key's password/,
      ],
      [
        await info('LOGIN', ['--sasl', 'scram-sha-512'], login('app', 'hunter2')),
        /refused this user/,
      ],
      [await info('LOGIN', ['--sasl', 'scram-sha-512'], login('stranger')), /ACLs/],
      [
        await info('LOGIN', ['--sasl', 'oauthbearer'], { KAFKA_TOKEN: 'hunter2' }),
        /refused this user/,
      ],
      [await info('LOGIN', oauth(), login('app', 'hunter2')), /token endpoint answered 401/],
    ]) {
      expect(result.stderr).toMatch(/^error KAFKA_AUTH/);
      expect(result.stderr).toMatch(cause);
      expect(result.stderr).not.toContain('hunter2');
    }
  });

  test('client.properties, on the command line and in a config', async () => {
    const store = (kind, type) => ({
      [`ssl.${kind}store.location`]: `${kind}.${type}`,
      [`ssl.${kind}store.password`]: PASSWORD,
    });
    const inline = (file) => readFileSync(path(file), 'utf8').trim().replaceAll('\n', ' \\\n');
    const sasl = (mechanism, jaas) => ({
      'security.protocol': 'SASL_SSL',
      'sasl.mechanism': mechanism,
      'sasl.jaas.config': `${MODULE}.${jaas};`,
    });
    for (const [listener, settings] of [
      ...['JKS', 'PKCS12'].map((type) => [
        'MUTUAL',
        { ...store('trust', type), ...store('key', type) },
      ]),
      [
        'MUTUAL',
        {
          'ssl.truststore.certificates': inline('broker.crt'),
          'ssl.keystore.certificate.chain': inline('app.crt'),
          'ssl.keystore.key': inline('app.key'),
        },
      ],
      [
        'LOGIN',
        {
          'ssl.truststore.location': 'broker.crt',
          ...sasl(
            'SCRAM-SHA-512',
            `scram.ScramLoginModule required \\\n username='app' password="${PASSWORD}"`,
          ),
        },
      ],
      [
        'LOGIN',
        {
          ...store('trust', 'JKS'),
          ...sasl(
            'OAUTHBEARER',
            `oauthbearer.OAuthBearerLoginModule required clientId="app" clientSecret="${PASSWORD}" scope="read"`,
          ),
          'sasl.oauthbearer.token.endpoint.url': tokenUrl(),
        },
      ],
    ]) {
      const file = writeProperties(path('client.properties'), {
        'bootstrap.servers': kafka.nodes[0].addresses[listener],
        'security.protocol': 'SSL',
        ...settings,
      });
      expect(await cli(['info', `kafka:///${topic}`, '--client-properties', file])).toMatchObject(
        READ,
      );
    }
    const sources = {
      file: { url: `kafka:///${topic}`, clientProperties: 'client.properties' },
      fields: {
        url: at('MUTUAL'),
        tlsCa: 'broker.crt',
        tlsCert: 'app.crt',
        tlsKey: 'locked.key',
        tlsKeyPassword: '${KEY}',
      },
    };
    writeFileSync(path('access.yaml'), JSON.stringify({ sources }));
    expect(
      await cli(['watch', path('access.yaml'), '--once'], { env: { KEY: PASSWORD } }),
    ).toMatchObject({ code: 0, stderr: '' });
  });
});

// It comes last, as the broker stays dead.
test('killing a leader changes no result and raises no alert', async () => {
  const hook = await serveWebhook();
  const [{ partitions }] = (await topics.admin.fetchTopicMetadata({ topics: [topic] })).topics;
  const leader = kafka.nodes[partitions[0].leader];
  const read = async (brokers) => signedEdgesOf(await openKafka({ brokers, topic, signs: {} }));
  const expected = await read(kafka.brokers);
  const replay = await openKafka({
    brokers: [leader.addresses.PLAINTEXT],
    topic,
    signs: {},
    read: 'replay',
  });
  const config = {
    webhook: '${HOOK}',
    grace: 0,
    sources: { s: { url: `kafka://${leader.addresses.PLAINTEXT}/${topic}` } },
    checks: { d: { check: 'drift', every: '1s' } },
  };
  const monitor = await startMonitor(path('leader.yaml'), config, { HOOK: hook.url });
  await expect.poll(() => monitor.runs.length, SOON).toBeGreaterThan(2);

  await leader.kill();
  const runs = monitor.runs.length;
  const [fresh, replayed] = await Promise.all([
    read([leader.addresses.PLAINTEXT, ...kafka.brokers]),
    replay.neighbors([0]),
  ]);
  expect(fresh).toEqual(expected);
  expect(replayed[0].neighbors.length).toBe(
    expected.filter((edge) => edge.startsWith('0 ~')).length,
  );
  await replay.close();
  await expect.poll(() => monitor.runs.length, SOON).toBeGreaterThan(runs + 3);
  expect([hook.alerts, monitor.runs.filter(({ outcome }) => outcome !== 'accept')]).toEqual([
    [],
    [],
  ]);
});
