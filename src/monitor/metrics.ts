import { Counter, Gauge, Registry } from 'prom-client';
import type { SourceStatus } from '../runner/job.js';
import type { Entry } from './entry.js';
import type { History } from './history.js';
import { lastRunOn, type MonitorView } from './view.js';

const STATES = ['accept', 'reject', 'inconclusive', 'error'];

/** `check` is a file that a check writes itself, such as its baseline. */
const WRITTEN_FILES = ['history', 'outbox', 'check'] as const;
export type WrittenFile = (typeof WRITTEN_FILES)[number];

export class Metrics {
  readonly registry = new Registry();
  /** Those that are set anew at each scrape, so that what no longer applies is withdrawn. */
  private readonly momentary: (Gauge | Counter)[] = [];
  private readonly verdict = this.gauge(
    'check_verdict',
    "1 for the check's confirmed verdict. All are 0 while its state is an error.",
    ['check', 'verdict'],
  );
  private readonly failing = this.gauge(
    'check_error',
    '1 while the confirmed state is an error, which is no verdict.',
    ['check'],
  );
  private readonly estimate = this.gauge(
    'check_estimate',
    "The last run's estimates: value, low and high.",
    ['check', 'estimate', 'bound'],
  );
  private readonly duration = this.gauge('check_duration_seconds', 'How long the last run took.', [
    'check',
  ]);
  private readonly success = this.gauge(
    'check_last_success_timestamp_seconds',
    'When a run last ended in accept or reject.',
    ['check'],
  );
  private readonly up = this.gauge('source_up', 'Whether the last run could read the source.', [
    'source',
  ]);
  private readonly lag = this.gauge(
    'source_consumer_lag_messages',
    'Offsets of a topic that are not read yet.',
    ['source'],
  );
  private readonly runs = this.counter('check_runs_total', 'Runs by outcome.', [
    'check',
    'outcome',
  ]);
  private readonly changes = this.counter(
    'check_state_changes_total',
    'Confirmed changes of state.',
    ['check'],
  );
  private readonly lookups = this.counter('check_lookups_total', 'Vertices read from the source.', [
    'check',
  ]);
  private readonly pairs = this.counter('check_pair_queries_total', 'Pairs read from the source.', [
    'check',
  ]);
  private readonly trips = this.counter('check_round_trips_total', 'Requests to the source.', [
    'check',
  ]);
  private readonly eventAge = this.gauge(
    'source_newest_event_age_seconds',
    "The age of a topic's newest message.",
    ['source'],
  );
  private readonly badShare = this.gauge(
    'source_recent_unreadable_ratio',
    'The share of about the last 1,000 messages that could not be read.',
    ['source'],
  );
  private readonly messages = this.total(
    'source_messages_total',
    'Messages of a topic that were read.',
  );
  private readonly unreadable = this.total(
    'source_unreadable_messages_total',
    'Messages of a topic that could not be read.',
  );
  private readonly unsaved = this.total(
    'source_checkpoint_failures_total',
    "Failed attempts to save a topic's state.",
  );
  private readonly undelivered = this.gauge(
    'webhook_undelivered_alerts',
    'Alerts that wait for the webhook.',
    [],
  );
  private readonly reloaded = this.gauge(
    'config_last_reload_successful',
    '0 while the config file is refused, and an earlier one runs.',
    [],
  );
  private readonly webhookFailures = this.counter(
    'webhook_failures_total',
    'Failed attempts to deliver an alert.',
    [],
  );
  private readonly failedWrites = this.counter(
    'write_failures_total',
    'Failed attempts to write a file.',
    ['file'],
  );

  constructor() {
    for (const file of WRITTEN_FILES) this.failedWrites.inc({ file }, 0);
  }

  countWebhookFailure(): void {
    this.webhookFailures.inc();
  }

  countFailedWrite(file: WrittenFile): void {
    this.failedWrites.inc({ file });
  }

  count({ check, outcome, cost }: Entry, changed: boolean): void {
    for (const state of STATES) this.runs.inc({ check, outcome: state }, Number(state === outcome));
    this.changes.inc({ check }, Number(changed));
    this.lookups.inc({ check }, cost?.lookups ?? 0);
    this.pairs.inc({ check }, cost?.pairQueries ?? 0);
    this.trips.inc({ check }, cost?.roundTrips ?? 0);
  }

  text(view: MonitorView): Promise<string> {
    for (const metric of this.momentary) metric.reset();
    for (const { name } of view.checks) this.showCheck(name, view.history);
    for (const [source, status] of view.sources) {
      const last = lastRunOn(view, source);
      if (last) this.up.set({ source }, Number(last.outcome !== 'error'));
      if (status) this.showFollowed(source, status);
    }
    this.undelivered.set(view.undelivered);
    this.reloaded.set(Number(view.configIsCurrent));
    return this.registry.metrics();
  }

  private showCheck(check: string, history: History): void {
    const last = history.of(check).at(-1);
    if (!last) return;
    for (const verdict of STATES.slice(0, 3))
      this.verdict.set({ check, verdict }, Number(last.state === verdict));
    this.failing.set({ check }, Number(last.state === 'error'));
    const decided = history.lastVerdictOf(check);
    if (decided) this.success.set({ check }, Date.parse(decided.time) / 1000);
    const cost = history.of(check).findLast((entry) => entry.cost)?.cost;
    if (cost) this.duration.set({ check }, cost.elapsedMs / 1000);
    for (const [estimate, bounds] of Object.entries(last.estimates ?? {}))
      for (const [bound, value] of Object.entries(bounds))
        if (typeof value === 'number') this.estimate.set({ check, estimate, bound }, value);
  }

  private showFollowed(source: string, status: SourceStatus): void {
    this.lag.set({ source }, status.lag);
    if (status.newestEventMs !== null)
      this.eventAge.set({ source }, Math.max(0, Date.now() - status.newestEventMs) / 1000);
    this.badShare.set({ source }, status.recentBadShare);
    this.messages.inc({ source }, status.messages);
    this.unreadable.inc({ source }, status.badMessages);
    this.unsaved.inc({ source }, status.failedSaves);
  }

  private gauge(name: string, help: string, labelNames: string[]): Gauge {
    const gauge = new Gauge({
      name: `graphsonde_${name}`,
      help,
      labelNames,
      registers: [this.registry],
    });
    this.momentary.push(gauge);
    return gauge;
  }

  /** A counter that a source keeps. */
  private total(name: string, help: string): Counter {
    const counter = this.counter(name, help, ['source']);
    this.momentary.push(counter);
    return counter;
  }

  private counter(name: string, help: string, labelNames: string[]): Counter {
    return new Counter({
      name: `graphsonde_${name}`,
      help,
      labelNames,
      registers: [this.registry],
    });
  }
}
