import { GraphsondeError, messageOf } from '../oracle/errors.js';
import { LONGEST_TIMER_MS, pause } from '../oracle/waiting.js';
import { withoutCredentials } from '../report/layout.js';
import { KINDS, type CheckConfig } from './checks.js';
import type { Config } from './config.js';
import { numbersIn, type Entry, type Outcome } from './entry.js';
import { History } from './history.js';
import { Metrics } from './metrics.js';
import { serve } from './server.js';
import { sourceOf, type Source } from './sources.js';
import { statusPage } from './status-page.js';
import { Webhook } from './webhook.js';

interface Listeners {
  readonly onRun: (entry: Entry) => void;
  readonly onWarning: (warning: string) => void;
}

type Finding = Omit<Entry, 'version' | 'time' | 'check' | 'state'>;

/** Runs checks and keeps their states. The checks of one source take turns, so they never overlap. */
export class Monitor {
  private readonly sources: Map<string, Source>;
  private readonly metrics: Metrics;
  private readonly webhook: Webhook | undefined;
  private readonly stopping = new AbortController();

  private constructor(
    private readonly config: Config,
    private readonly history: History,
    private readonly listeners: Listeners,
  ) {
    const anySigned = (source: string): boolean =>
      this.checksOf(source).some(({ kind }) => KINDS[kind].signed);
    this.sources = new Map(
      [...config.sources].map(([name, source]) => [name, sourceOf(source, anySigned(name))]),
    );
    this.metrics = new Metrics(this.sources);
    this.webhook =
      config.webhook === undefined ? undefined : new Webhook(config.webhook, listeners.onWarning);
    for (const { name } of config.checks)
      for (const entry of history.of(name)) this.metrics.show(entry);
  }

  static async open(config: Config, listeners: Listeners): Promise<Monitor> {
    return new Monitor(config, await History.open(config.history), listeners);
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
    const used = [...this.sources].filter(([name]) => this.checksOf(name).length > 0);
    await Promise.all(
      used.map(async ([name, source]) => {
        await work(this.checksOf(name));
        await source
          .close?.()
          .catch((error: unknown) =>
            this.listeners.onWarning(`${name} could not be saved. ${messageOf(error)}`),
          );
      }),
    );
  }

  private checksOf(source: string): CheckConfig[] {
    return this.config.checks.filter((check) => check.source === source);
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

  private async run({ source, kind, options }: CheckConfig): Promise<Finding> {
    const { signal } = this.stopping;
    const opening = new AbortController();
    const giveUp = (): void => opening.abort();
    const timer = setTimeout(giveUp, Math.min(options.timeoutMs, LONGEST_TIMER_MS));
    signal.addEventListener('abort', giveUp);
    try {
      signal.throwIfAborted();
      const graph = await this.sources.get(source)!.open(KINDS[kind].signed, opening.signal);
      const { verdict, reason, seed, estimates, cost, warnings } = await KINDS[kind]
        .run(graph, { ...options, signal } as never)
        .finally(() => graph.close?.());
      return { outcome: verdict, reason, seed, estimates: numbersIn(estimates), cost, warnings };
    } catch (error) {
      const code = error instanceof GraphsondeError ? error.code : 'INTERNAL';
      const reason =
        code === 'ABORTED'
          ? 'TIMEOUT: The source could not be read within the timeout.'
          : `${code}: ${withoutCredentials(messageOf(error))}`;
      return { outcome: 'error', reason };
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', giveUp);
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
