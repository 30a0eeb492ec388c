import type { SourceStatus } from '../runner/job.js';
import type { CheckConfig } from './check-config.js';
import type { Entry } from './entry.js';
import type { History } from './history.js';

/** The monitor at one moment, as the status page and the metrics show it. */
export interface MonitorView {
  readonly checks: readonly CheckConfig[];
  readonly history: History;
  /** A status is undefined unless the source is followed, and has started. */
  readonly sources: ReadonlyMap<string, SourceStatus | undefined>;
  readonly undelivered: number;
  /** False while the last reload has been refused. */
  readonly configIsCurrent: boolean;
}

/** The latest run of any of a source's checks. */
export function lastRunOn({ checks, history }: MonitorView, source: string): Entry | undefined {
  return checks
    .filter((check) => check.source === source)
    .flatMap(({ name }) => history.of(name).slice(-1))
    .sort((a, b) => Date.parse(a.time) - Date.parse(b.time))
    .at(-1);
}
