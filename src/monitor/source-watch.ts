import { LONGEST_TIMER_MS, pause } from '../core/waiting.js';
import type { Runner } from '../runner/job.js';
import type { CheckConfig } from './check-config.js';
import type { Confirmation } from './confirmation.js';
import type { Outcome } from './entry.js';

/** While a fault is given time to pass, a check is tried again this often. */
const RETRY_MS = 5000;

interface Watched {
  readonly check: CheckConfig;
  readonly confirmation: Confirmation;
}

/** Runs the checks of one source. They take turns, so they never overlap. */
export class SourceWatch {
  private readonly stopping = new AbortController();
  private readonly watched: readonly Watched[];
  private running: Promise<unknown> = Promise.resolve();

  constructor(
    readonly checks: readonly CheckConfig[],
    readonly runner: Runner,
    confirmationOf: (check: CheckConfig, signal: AbortSignal) => Confirmation,
  ) {
    this.watched = checks.map((check) => ({
      check,
      confirmation: confirmationOf(check, this.stopping.signal),
    }));
  }

  runOnce(): Promise<Outcome[]> {
    return (this.running = this.eachOnce());
  }

  start(): void {
    this.running = this.onSchedule();
  }

  /** Ends the run under way without recording it. The runner stays open. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.running;
  }

  private async eachOnce(): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (const { confirmation } of this.watched) {
      let outcome = await confirmation.evaluate();
      for (; outcome === 'retry'; outcome = await confirmation.evaluate())
        await this.wait(RETRY_MS);
      outcomes.push(outcome);
    }
    return outcomes;
  }

  private async onSchedule(): Promise<void> {
    const { signal } = this.stopping;
    const due = this.watched.map(() => performance.now());
    while (!signal.aborted) {
      const next = due.indexOf(Math.min(...due));
      await this.wait(due[next]! - performance.now());
      if (signal.aborted || performance.now() < due[next]!) continue;
      const { check, confirmation } = this.watched[next]!;
      const outcome = await confirmation.evaluate();
      // Periods that a long run has missed are dropped, not made up for.
      due[next] = Math.max(
        due[next]! + Math.min(check.everyMs, outcome === 'retry' ? RETRY_MS : Infinity),
        performance.now(),
      );
    }
  }

  private wait(ms: number): Promise<void> {
    return pause(Math.max(0, Math.min(LONGEST_TIMER_MS, ms)), this.stopping.signal).catch(
      () => undefined,
    );
  }
}
