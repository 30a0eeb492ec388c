import { Counter, Gauge, Registry } from 'prom-client';
import type { Runner } from '../runner/job.js';
import type { Entry } from './entry.js';

const STATES = ['accept', 'reject', 'inconclusive', 'error'];

export class Metrics {
  readonly registry = new Registry();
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
  /** The estimates on show for each check, so that one which a run lacks is withdrawn. */
  private readonly shown = new Map<string, Record<string, string>[]>();

  constructor(private readonly runners: ReadonlyMap<string, Runner>) {}

  /** Sets the gauges, from a run or from the history. */
  show({ check, state, outcome, time, estimates = {}, cost }: Entry): void {
    for (const verdict of STATES.slice(0, 3))
      this.verdict.set({ check, verdict }, Number(state === verdict));
    this.failing.set({ check }, Number(state === 'error'));
    if (outcome === 'accept' || outcome === 'reject')
      this.success.set({ check }, Date.parse(time) / 1000);
    if (cost) this.duration.set({ check }, cost.elapsedMs / 1000);
    for (const labels of this.shown.get(check) ?? []) this.estimate.remove(labels);
    const shown = Object.entries(estimates).flatMap(([estimate, bounds]) =>
      Object.entries(bounds).map(([bound, value]) => {
        this.estimate.set({ check, estimate, bound }, value);
        return { check, estimate, bound };
      }),
    );
    this.shown.set(check, shown);
  }

  count({ check, outcome, cost }: Entry, source: string, changed: boolean): void {
    this.up.set({ source }, Number(outcome !== 'error'));
    for (const state of STATES) this.runs.inc({ check, outcome: state }, Number(state === outcome));
    this.changes.inc({ check }, Number(changed));
    this.lookups.inc({ check }, cost?.lookups ?? 0);
    this.pairs.inc({ check }, cost?.pairQueries ?? 0);
    this.trips.inc({ check }, cost?.roundTrips ?? 0);
  }

  text(): Promise<string> {
    for (const [source, runner] of this.runners) {
      const lag = runner.lag();
      if (lag !== undefined) this.lag.set({ source }, lag);
    }
    return this.registry.metrics();
  }

  private gauge(name: string, help: string, labelNames: string[]): Gauge {
    return new Gauge({ name: `graphsonde_${name}`, help, labelNames, registers: [this.registry] });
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
