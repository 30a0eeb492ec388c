import { unescape } from 'node:querystring';
import neo4j, { type Driver, type Plan, type Record as Row } from 'neo4j-driver';
import { aborted, GraphsondeError, offer } from '../../core/errors.js';
import { pickOptions } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { pause, untilAborted } from '../../core/waiting.js';
import { codeOf, explainFailure, isPassing, timedOut } from './failures.js';
import { CONNECTION_OPTIONS, type ConnectionOptions } from './options.js';

export interface Query {
  readonly text: string;
  readonly parameters?: Record<string, unknown>;
  readonly signal?: AbortSignal | undefined;
  readonly onPlan?: (plan: Plan) => void;
}

const CONNECT_TIMEOUT_MS = 5000;
/** The pauses before further attempts at a read. The last one repeats. */
const RETRY_PAUSES_MS = [200, 800, 1000];
/** A server that has not even reported its own timeout by then is taken to hang. */
const GRACE_MS = 2 * CONNECT_TIMEOUT_MS;

/** Runs queries with a timeout, in one named database, and explains their failures. */
export class Connection {
  /** Pinned by the first answer, so that no later query has to resolve the home database. */
  database: string | undefined;
  private readonly driver: Driver;
  private readonly owned: boolean;
  private readonly timeoutMs: number;
  /** How long a read is tried again. It grows once the server has answered. */
  private patienceMs: number;
  private readonly retryMs: number;
  /** Those of the last read, so that no later one reaches a cluster member that is behind it. */
  private bookmarks: string[] = [];

  constructor(options: ConnectionOptions) {
    if (!options.driver === !options.url)
      throw invalidOption(
        'Give either a driver or a url. A credentials file has its URL in NEO4J_URI.',
      );
    const { queryTimeoutMs, retryMs, firstRetryMs } = pickOptions(CONNECTION_OPTIONS, options);
    this.timeoutMs = Math.ceil(queryTimeoutMs);
    this.patienceMs = firstRetryMs;
    this.retryMs = retryMs;
    this.database = options.database;
    this.owned = !options.driver;
    this.driver = (options.driver as Driver | undefined) ?? driverFor(options);
  }

  /** Reads with bounded retries. Rows are converted as they arrive, so they are never all held. */
  async read<T>(query: Query, convert: (row: Row) => T): Promise<T[]> {
    let failingSince: number | undefined;
    for (let attempt = 0; ; attempt++) {
      try {
        return await this.run('READ', query, convert);
      } catch (error) {
        failingSince ??= performance.now();
        const pauseMs = RETRY_PAUSES_MS[attempt] ?? RETRY_PAUSES_MS.at(-1)!;
        const exhausted = performance.now() - failingSince + pauseMs / 2 > this.patienceMs;
        if (!isPassing(error) || exhausted) throw await this.explain(error, query.signal);
        await pause(pauseMs, query.signal).catch(() => undefined);
      }
    }
  }

  /** The operators with which the server would run a query. */
  async operators(query: Query): Promise<string[]> {
    const names: string[] = [];
    const onPlan = (plan: Plan): void => {
      names.push(plan.operatorType);
      plan.children.forEach(onPlan);
    };
    await this.read({ ...query, text: `EXPLAIN ${query.text}`, onPlan }, () => null);
    return names;
  }

  /** Not retried: a write whose answer was lost may have been committed. */
  async write<T>(query: Query, convert: (row: Row) => T): Promise<T[]> {
    try {
      return await this.run('WRITE', query, convert);
    } catch (error) {
      throw await this.explain(error, query.signal);
    }
  }

  async close(): Promise<void> {
    if (this.owned) await this.driver.close();
  }

  private async run<T>(
    access: 'READ' | 'WRITE',
    { text, parameters, signal, onPlan }: Query,
    convert: (row: Row) => T,
    database: string | undefined = this.database,
  ): Promise<T[]> {
    signal?.throwIfAborted();
    const session = this.driver.session({
      database,
      defaultAccessMode: access,
      fetchSize: -1,
      bookmarks: database === this.database ? this.bookmarks : [],
      notificationFilter: { minimumSeverityLevel: 'OFF' },
    });
    let watchdog: ReturnType<typeof setTimeout> | undefined;
    try {
      const answer = new Promise<T[]>((resolve, reject) => {
        const rows: T[] = [];
        watchdog = setTimeout(() => reject(timedOut()), this.timeoutMs + GRACE_MS);
        const config = { timeout: this.timeoutMs, metadata: { app: 'graphsonde' } };
        session.run(text, parameters, config).subscribe({
          onNext: (row) => {
            // The driver would take an error from here for a broken connection.
            try {
              rows.push(convert(row));
            } catch (error) {
              reject(error);
            }
          },
          onError: reject,
          onCompleted: (summary) => {
            this.database ??= summary.database.name ?? undefined;
            if (summary.plan) onPlan?.(summary.plan);
            resolve(rows);
          },
        });
      });
      const rows = await untilAborted(answer, signal);
      if (database !== 'system') this.bookmarks = session.lastBookmarks?.() ?? [];
      this.patienceMs = this.retryMs;
      return rows;
    } finally {
      clearTimeout(watchdog);
      // Not awaited: closing waits for a server that may be the reason why we are leaving.
      session.close().catch(() => undefined);
    }
  }

  private async explain(error: unknown, signal: AbortSignal | undefined): Promise<GraphsondeError> {
    if (signal?.aborted) return aborted(signal);
    const agent = codeOf(error).endsWith('SyntaxError')
      ? (await this.driver.getServerInfo().catch(() => undefined))?.agent
      : undefined;
    const failure = explainFailure(error, this.database, agent);
    if (failure.code !== 'NEO4J_UNKNOWN_DATABASE') return failure;
    const query = { text: "SHOW DATABASES YIELD name WHERE name <> 'system' RETURN DISTINCT name" };
    const names = await this.run('READ', query, (row) => String(row.get('name')), 'system').catch(
      () => [],
    );
    return new GraphsondeError(failure.code, `${failure.message} ${offer(names)}`, {
      cause: error,
    });
  }
}

function driverFor({ url, username, password, token }: ConnectionOptions): Driver {
  // No message here repeats the URL, which may hold a password.
  const problem =
    'The Neo4j URL must look like neo4j://host:7687, with the scheme neo4j, bolt, or either with +s or +ssc.';
  try {
    const parsed = new URL(url!);
    if (!parsed.host) throw invalidOption(problem);
    if (parsed.pathname.length > 1) {
      throw invalidOption('The Neo4j URL takes no path. Name a database with the database option.');
    }
    const user = unescape(parsed.username) || username || 'neo4j';
    const secret = unescape(parsed.password) || password;
    return neo4j.driver(
      `${parsed.protocol}//${parsed.host}${parsed.search}`,
      token
        ? neo4j.auth.bearer(token)
        : secret === undefined
          ? undefined
          : neo4j.auth.basic(user, secret),
      {
        connectionTimeout: CONNECT_TIMEOUT_MS,
        connectionAcquisitionTimeout: CONNECT_TIMEOUT_MS + 1000,
        telemetryDisabled: true,
      },
    );
  } catch (error) {
    throw error instanceof GraphsondeError ? error : invalidOption(problem);
  }
}
