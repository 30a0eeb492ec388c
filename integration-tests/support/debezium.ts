import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, mkdirSync, readdirSync } from 'node:fs';
import { freePort } from './ports.js';
import { jarsOf, launch, launchJava, writeProperties } from './processes.js';

const DEBIAN = '/usr/lib/postgresql';

/** PostgreSQL from `POSTGRES_BIN`, or else from Debian's package. It refuses to run as root. */
export async function startPostgres(path) {
  const bin =
    process.env.POSTGRES_BIN ?? `${DEBIAN}/${Math.max(...readdirSync(DEBIAN).map(Number))}/bin`;
  const [data, port] = [path('postgres'), await freePort()];
  const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres']));
  const user = process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g'), cwd: data } : {};
  mkdirSync(data);
  chmodSync(path('.'), 0o755);
  if (user.uid) chownSync(data, user.uid, user.gid);
  execFileSync(
    `${bin}/initdb`,
    ['--auth=trust', '--username=postgres', '--no-sync', '--encoding=UTF8', data],
    user,
  );
  const settings = [
    'listen_addresses=127.0.0.1',
    `port=${port}`,
    'unix_socket_directories=',
    'wal_level=logical',
    'fsync=off',
  ];
  const server = launch(
    path('postgres.log'),
    `${bin}/postgres`,
    ['-D', data, ...settings.flatMap((one) => ['-c', one])],
    user,
  );
  /** Gives what the statements select, as CSV under a header. */
  const sql = (input) =>
    execFileSync(
      `${bin}/psql`,
      [
        '-h',
        '127.0.0.1',
        '-p',
        String(port),
        '-U',
        'postgres',
        '-qX',
        '--csv',
        '-v',
        'ON_ERROR_STOP=1',
      ],
      {
        input,
        encoding: 'utf8',
        stdio: 'pipe',
      },
    );
  await server.ready(() =>
    Promise.resolve('SELECT 1')
      .then(sql)
      .then(Boolean, () => false),
  );
  return { port, sql, stop: () => server.kill('SIGQUIT') };
}

/** Kafka Connect, alone and with JsonConverter. `connectors` gives each Debezium connector's own settings by its topic prefix. */
export async function startConnect(path, brokers, postgres, connectors) {
  const json = 'org.apache.kafka.connect.json.JsonConverter';
  const worker = writeProperties(path('connect.properties'), {
    'bootstrap.servers': brokers,
    listeners: `http://127.0.0.1:${await freePort()}`,
    'key.converter': json,
    'value.converter': json,
    'offset.storage.file.filename': path('connect.offsets'),
    'plugin.path': jarsOf('debezium').replace(/\/lib$/, ''),
    'plugin.discovery': 'service_load',
  });
  const files = Object.entries(connectors).map(([name, own]) =>
    writeProperties(path(`${name}.properties`), {
      name,
      'connector.class': 'io.debezium.connector.postgresql.PostgresConnector',
      'database.hostname': '127.0.0.1',
      'database.port': postgres.port,
      'database.user': 'postgres',
      'database.dbname': 'postgres',
      'plugin.name': 'pgoutput',
      'topic.prefix': name,
      'slot.name': name,
      'publication.name': name,
      ...own,
    }),
  );
  const server = launchJava(
    path('connect.log'),
    jarsOf('connect'),
    'org.apache.kafka.connect.cli.ConnectStandalone',
    worker,
    ...files,
  );
  const streaming = () =>
    postgres.sql("SELECT count(*) FROM pg_stat_replication WHERE state = 'streaming'");
  await server.ready(() => Number(streaming().split('\n')[1]) === files.length);
  return { stop: () => server.kill() };
}
