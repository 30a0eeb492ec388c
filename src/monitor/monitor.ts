import { isDeepStrictEqual } from 'node:util';
import { isUnwritten, messageOf } from '../core/errors.js';
import { TaskQueue } from '../core/waiting.js';
import type { Runner, Setup } from '../runner/job.js';
import { alertOf } from './alert.js';
import type { CheckConfig } from './check-config.js';
import { Claims } from './claims.js';
import type { Config } from './config.js';
import { Confirmation, type Runs } from './confirmation.js';
import type { Basis, Entry, Finding, Outcome } from './entry.js';
import { runCheck } from './finding.js';
import { History } from './history.js';
import { Metrics, type WrittenFile } from './metrics.js';
import { Outbox } from './outbox.js';
import { serve, type Routes, type Server } from './server.js';
import { SourceWatch } from './source-watch.js';
import { statusPage } from './status-page.js';
import type { MonitorView } from './view.js';
import { Webhook } from './webhook.js';

interface Listeners {
  readonly onRun: (entry: Entry) => void;
  readonly onWarning: (warning: string) => void;
}

/** How long a scheduled check waits for a fault of a connection to pass, unless the config says. */
const DEFAULT_GRACE_MS = 30_000;

/** Runs a config's checks, and records, serves and announces what they find. */
export class Monitor {
  /** One for each source that has a check. */
  private readonly watches = new Map<string, SourceWatch>();
  private readonly metrics = new Metrics();
  private readonly webhook: Webhook;
  /** Reloads and the closing take turns. */
  private readonly changing = new TaskQueue();
  private server: Server | undefined;
  private closed = false;
  private configIsCurrent = true;

  private constructor(
    private config: Config,
    private history: History,
    outbox: Outbox,
    private readonly claims: Claims,
    private readonly setup: Setup,
    private readonly listeners: Listeners,
  ) {
    this.webhook = new Webhook(config.webhook, outbox, {
      onFailure: (warning) => {
        this.metrics.countWebhookFailure();
        listeners.onWarning(warning);
      },
      onUnwritable: (error) => this.unwritten('outbox', error),
    });
  }

  /** It holds the config's files until `close`. */
  static async open(config: Config, setup: Setup, listeners: Listeners): Promise<Monitor> {
    const claims = new Claims();
    try {
      await claims.take(config.claims);
      const [history, outbox] = [
        await History.open(config.history),
        await Outbox.open(config.outbox),
      ];
      return new Monitor(config, history, outbox, claims, setup, listeners);
    } catch (error) {
      await claims.keepOnly([]);
      throw error;
    }
  }

  async runOnce(): Promise<Outcome[]> {
    this.webhook.deliver();
    const watches = [...checksBySource(this.config)].map(([source, checks]) =>
      this.watch(source, checks, 0),
    );
    return (await Promise.all(watches.map((watch) => watch.runOnce()))).flat();
  }

  /** Gives the address of the status page. */
  start(): Promise<string> {
    return this.changing.run(async () => {
      this.server = await this.listen(this.config);
      await this.schedule();
      return this.server.url;
    });
  }

  /** Switches to another config, or throws and goes on as before. A source that stays the same is not read again. */
  reload(load: () => Promise<Config>): Promise<string> {
    return this.changing.run(async () => {
      try {
        if (!this.closed) await this.adopt(await load());
        this.configIsCurrent = true;
        return this.server!.url;
      } catch (error) {
        this.configIsCurrent = false;
        throw error;
      } finally {
        await this.claims.keepOnly(this.closed ? [] : this.config.claims);
      }
    });
  }

  /** Ends the runs under way without recording them, and checkpoints topics. */
  close(): Promise<void> {
    return this.changing.run(async () => {
      this.closed = true;
      await Promise.all([...this.watches.keys()].map((source) => this.unwatch(source)));
      await this.webhook.close();
      this.server?.close();
      await this.claims.keepOnly([]);
    });
  }

  /** All that can fail comes before anything is replaced. */
  private async adopt(next: Config): Promise<void> {
    const { config, webhook } = this;
    await this.claims.take(next.claims);
    const sameFile = next.history?.file === config.history?.file;
    const history = sameFile ? this.history : await History.open(next.history);
    const outbox = next.outbox === config.outbox ? undefined : await Outbox.open(next.outbox);
    if (next.host !== config.host || next.port !== config.port) {
      const server = await this.listen(next);
      this.server?.close();
      this.server = server;
    }
    history.config = next.history;
    [this.config, this.history, webhook.url] = [next, history, next.webhook];
    if (outbox)
      await webhook.outbox
        .moveTo(outbox)
        .catch((error: unknown) => this.unwritten('outbox', error));
    await this.schedule();
  }

  /** Makes the watches match the config. */
  private async schedule(): Promise<void> {
    const wanted = checksBySource(this.config);
    const changed = [...this.watches].filter(
      ([source, { checks }]) => !isDeepStrictEqual(checks, wanted.get(source)),
    );
    const kept = new Map<string, Runner>();
    for (const [source, watch] of changed) {
      const sameSource = isDeepStrictEqual(
        watch.checks[0]!.job.source,
        wanted.get(source)?.[0]!.job.source,
      );
      if (sameSource) kept.set(source, watch.runner);
      await this.unwatch(source, sameSource);
    }
    for (const [source, checks] of wanted)
      if (!this.watches.has(source))
        this.watch(source, checks, DEFAULT_GRACE_MS, kept.get(source)).start();
    this.webhook.deliver();
  }

  private watch(
    source: string,
    checks: readonly CheckConfig[],
    graceMs: number,
    runner: Runner = this.setup.newRunner(),
  ): SourceWatch {
    const { registry } = this.setup;
    const watch = new SourceWatch(checks, runner, (check, signal) => {
      const runs: Runs = {
        entries: () => this.history.of(check.name),
        run: (seed) => runCheck(check, { runner, registry, signal }, seed),
        record: async (...found) => (signal.aborted ? undefined : this.record(check, ...found)),
      };
      return new Confirmation(runs, check.graceMs ?? graceMs);
    });
    this.watches.set(source, watch);
    return watch;
  }

  private async unwatch(source: string, keepsRunner: boolean = false): Promise<void> {
    const watch = this.watches.get(source)!;
    await watch.stop();
    this.watches.delete(source);
    if (keepsRunner) return;
    await watch.runner
      .close()
      .catch((error: unknown) =>
        this.listeners.onWarning(`${source} could not be saved. ${messageOf(error)}`),
      );
  }

  private async record(
    check: CheckConfig,
    finding: Finding,
    state: Outcome | null,
    basis: Basis | undefined,
  ): Promise<void> {
    const { outcome, reason, seed, estimates, cost, warnings, replay } = finding;
    const time = new Date().toISOString();
    const entry: Entry = {
      version: 1,
      time,
      check: check.name,
      state,
      outcome,
      reason,
      seed,
      estimates,
      cost,
      warnings,
      basis,
      replay,
    };
    const earlier = this.history.of(check.name);
    const changed = (earlier.at(-1)?.state ?? state) !== state;
    // The alert is stored first: a crash in between then repeats it, and does not lose it.
    if (changed) await this.webhook.send(alertOf(entry, finding, earlier, check));
    this.metrics.count(entry, changed);
    if (isUnwritten(finding.code)) this.metrics.countFailedWrite('check');
    await this.history
      .add(entry, () => this.claims.verify(this.config.history?.file))
      .catch((error: unknown) => this.unwritten('history', error));
    this.listeners.onRun(entry);
  }

  private unwritten(file: WrittenFile, error: unknown): void {
    this.metrics.countFailedWrite(file);
    this.listeners.onWarning(messageOf(error));
  }

  private listen({ host, port }: Config): Promise<Server> {
    const { metrics } = this;
    const view = (): MonitorView => ({
      checks: this.config.checks,
      history: this.history,
      sources: new Map([...this.watches].map(([source, { runner }]) => [source, runner.status()])),
      undelivered: this.webhook.outbox.waiting.length,
      configIsCurrent: this.configIsCurrent,
    });
    const routes: Routes = new Map([
      [
        '/',
        {
          type: 'text/html; charset=utf-8',
          body: (): string | Promise<string> => statusPage(view()),
        },
      ],
      ['/metrics', { type: metrics.registry.contentType, body: () => metrics.text(view()) }],
      ['/healthz', { type: 'text/plain', body: () => 'ok\n' }],
    ]);
    return serve(host, port, routes);
  }
}

function checksBySource({ checks }: Config): Map<string, CheckConfig[]> {
  return new Map(
    checks.map(({ source }) => [source, checks.filter((check) => check.source === source)]),
  );
}
