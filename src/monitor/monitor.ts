import { GraphsondeError, messageOf, withoutCredentials } from '../core/errors.js';
import { numbersIn } from '../core/statistics.js';
import { LONGEST_TIMER_MS, pause } from '../core/waiting.js';
import type { Runner, Setup } from '../runner/job.js';
import { named } from '../runner/registry.js';
import type { CheckConfig, Config } from './config.js';
import type { Entry, Outcome } from './entry.js';
import { History } from './history.js';
import { Metrics } from './metrics.js';
import { serve } from './server.js';
import { statusPage } from './status-page.js';
import { Webhook } from './webhook.js';

interface Listeners {
  readonly onRun: (entry: Entry) => void;
  readonly onWarning: (warning: string) => void;
}

type Finding = Omit<Entry, 'version' | 'time' | 'check' | 'state'>;

/** Runs checks and keeps their states. The checks of one source take turns, so they never overlap. */
export class Monitor {
  /** One for each source that has a check. */
  private readonly runners: Map<string, Runner>;
  private readonly metrics: Metrics;
  private readonly webhook: Webhook | undefined;
  private readonly stopping = new AbortController();

  private constructor(
    private readonly config: Config,
    private readonly setup: Setup,
    private readonly history: History,
    private readonly listeners: Listeners,
  ) {
    const sources = new Set(config.checks.map(({ source }) => source));
    this.runners = new Map([...sources].map((name) => [name, setup.newRunner()]));
    this.metrics = new Metrics(this.runners);
    this.webhook =
      config.webhook === undefined ? undefined : new Webhook(config.webhook, listeners.onWarning);
    for (const { name } of config.checks)
      for (const entry of history.of(name)) this.metrics.show(entry);
  }

  static async open(config: Config, setup: Setup, listeners: Listeners): Promise<Monitor> {
    return new Monitor(config, setup, await History.open(config.history), listeners);
  }

  /** Ends the runs under way without recording them. Topics are then checkpointed. */
  stop(): void {
    this.stopping.abort();
  }

  async runOnce(): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    await this.eachSource(async (checks) => {
      for (const check of checks) outcomes.push(await this.evaluate(check));
    });
    return outcomes;
  }

  async runForever(onListening: (url: string) => void): Promise<void> {
    const { config, history, metrics } = this;
    const { signal } = this.stopping;
    const server = await serve(
      config.host,
      config.port,
      new Map([
        [
          '/',
          {
            type: 'text/html; charset=utf-8',
            body: (): string | Promise<string> => statusPage(config.checks, history),
          },
        ],
        ['/metrics', { type: metrics.registry.contentType, body: () => metrics.text() }],
        ['/healthz', { type: 'text/plain', body: () => 'ok\n' }],
      ]),
    );
    onListening(server.url);
    await this.eachSource(async (checks) => {
      const due = checks.map(() => performance.now());
      while (!signal.aborted) {
        const next = due.indexOf(Math.min(...due));
        await pause(
          Math.max(0, Math.min(LONGEST_TIMER_MS, due[next]! - performance.now())),
          signal,
        ).catch(() => undefined);
        if (signal.aborted || performance.now() < due[next]!) continue;
        await this.evaluate(checks[next]!);
        // Periods that a long run has missed are dropped, not made up for.
        due[next] = Math.max(due[next]! + checks[next]!.everyMs, performance.now());
      }
    }).finally(() => server.close());
  }

  private async eachSource(work: (checks: CheckConfig[]) => Promise<void>): Promise<void> {
    await Promise.all(
      [...this.runners].map(async ([name, runner]) => {
        await work(this.config.checks.filter(({ source }) => source === name));
        await runner
          .close()
          .catch((error: unknown) =>
            this.listeners.onWarning(`${name} could not be saved. ${messageOf(error)}`),
          );
      }),
    );
  }

  /** Sampling noise must page nobody: a state changes only when a second run, with a fresh seed, agrees. */
  private async evaluate(check: CheckConfig): Promise<Outcome> {
    const previous = this.history.of(check.name).at(-1)?.state ?? null;
    const first = await this.run(check);
    await this.record(check, first, previous, previous);
    if (first.outcome === previous) return previous;
    const second = await this.run(check);
    const state = second.outcome === first.outcome ? first.outcome : previous;
    await this.record(check, second, state, previous);
    return second.outcome === first.outcome ? first.outcome : 'inconclusive';
  }

  private async run({ source, job }: CheckConfig): Promise<Finding> {
    try {
      const result = await this.runners.get(source)!.run(job, { signal: this.stopping.signal });
      const { verdict, reason, seed, cost, warnings } = result;
      const estimates =
        named(this.setup.registry.checks, job.check).metrics?.(result) ??
        numbersIn(result.estimates);
      return { outcome: verdict, reason, seed, estimates, cost, warnings };
    } catch (error) {
      const code = error instanceof GraphsondeError ? error.code : 'INTERNAL';
      return { outcome: 'error', reason: `${code}: ${withoutCredentials(messageOf(error))}` };
    }
  }

  private async record(
    check: CheckConfig,
    finding: Finding,
    state: Outcome | null,
    previous: Outcome | null,
  ): Promise<void> {
    if (this.stopping.signal.aborted) return;
    const entry: Entry = {
      version: 1,
      time: new Date().toISOString(),
      check: check.name,
      state,
      ...finding,
    };
    const changed = previous !== null && state !== previous;
    this.metrics.show(entry);
    this.metrics.count(entry, check.source, changed);
    await this.history
      .add(entry)
      .catch((error: unknown) => this.listeners.onWarning(messageOf(error)));
    this.listeners.onRun(entry);
    if (changed) this.webhook?.add(entry, previous);
    await this.webhook?.flush();
  }
}
