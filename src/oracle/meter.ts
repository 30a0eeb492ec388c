import { aborted } from '../core/errors.js';
import { pause, untilAborted } from '../core/waiting.js';

export interface Cost {
  /** Vertices whose neighbours came from the store. */
  readonly lookups: number;
  /** The neighbours that those lookups brought. */
  readonly edgesRead: number;
  readonly pairQueries: number;
  readonly roundTrips: number;
  readonly cacheHits: number;
  readonly elapsedMs: number;
}

export interface Progress extends Cost {
  /** What the check is doing, in words for a person. */
  readonly phase: string;
}

export interface Limits {
  readonly lookups: number;
  readonly edgesRead: number;
  readonly pairQueries: number;
  readonly timeoutMs: number;
  /** Keys sent to the store each second. */
  readonly rate: number;
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

export type Resource = 'lookups' | 'edgesRead' | 'pairQueries';

/** Unwinds a tester, which turns it into an inconclusive result. It never reaches a caller. */
export class BudgetSpent extends Error {
  constructor(
    readonly resource: Resource | 'time' | 'work',
    /** The least budget under which the run would have gone on. */
    readonly needed: number,
  ) {
    super(`The ${resource} budget is spent.`);
  }
}

/** Under a rate limit, one request carries at most this many seconds' worth of keys. */
const BURST_SECONDS = 0.25;

/** Keeps one run's accounts, and stands between it and the store. */
export class Meter {
  phase = 'starting';
  /** The steps of computing that are left to the current task. See `limitWork`. */
  workLeft = Infinity;
  private readonly startedAt = performance.now();
  private readonly spent: Record<Resource, number> = { lookups: 0, edgesRead: 0, pairQueries: 0 };
  private readonly reserved: Record<Resource, number> = {
    lookups: 0,
    edgesRead: 0,
    pairQueries: 0,
  };
  private roundTrips = 0;
  private cacheHits = 0;
  private paidUntil = this.startedAt;

  constructor(readonly limits: Limits) {}

  get cost(): Cost {
    const { roundTrips, cacheHits } = this;
    return { ...this.spent, roundTrips, cacheHits, elapsedMs: Math.round(this.elapsed()) };
  }

  get largestBurst(): number {
    return Math.max(1, Math.floor(this.limits.rate * BURST_SECONDS));
  }

  remaining(resource: Resource): number {
    return this.limits[resource] - this.spent[resource] - this.reserved[resource];
  }

  /** Stops the run unless `count` more would fit, so that work which cannot finish never reaches the store. */
  require(resource: Resource, count: number): void {
    if (count > this.remaining(resource)) {
      throw new BudgetSpent(resource, this.spent[resource] + this.reserved[resource] + count);
    }
  }

  reserve(resource: Resource, count: number): void {
    this.require(resource, count);
    this.reserved[resource] += count;
  }

  /** Gives back a reservation, of which `used` was really spent. */
  settle(resource: Resource, reserved: number, used: number): void {
    this.reserved[resource] -= reserved;
    this.spent[resource] += used;
    this.limits.onProgress?.({ ...this.cost, phase: this.phase });
  }

  countCacheHits(count: number): void {
    this.cacheHits += count;
  }

  countEdges(count: number): void {
    this.spent.edgesRead += count;
  }

  /**
   * Lets `task` do at most so much computing, in steps of about one addition for one edge. Steps are
   * counted instead of time, so that a seed gives the same answer on any machine.
   */
  async limitWork<T>(steps: number, task: () => Promise<T>): Promise<T> {
    this.workLeft = steps;
    try {
      return await task();
    } finally {
      this.workLeft = Infinity;
    }
  }

  /** To be called before a costly computation. It stops a task that has no such steps left. */
  spendWork(steps: number): void {
    this.workLeft -= steps;
    if (this.workLeft < 0) throw new BudgetSpent('work', steps);
  }

  /** Throws if the caller has aborted, or if the time budget would be gone `afterMs` from now. */
  checkClock(afterMs: number = 0): void {
    const { signal, timeoutMs } = this.limits;
    if (signal?.aborted) throw aborted(signal);
    if (this.elapsed() + afterMs >= timeoutMs) throw this.outOfTime(afterMs);
  }

  /** For long computations: lets timers and signals through, then checks the clock. */
  async yieldToEvents(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.checkClock();
  }

  /** Makes one round trip with `keys` keys, once the rate allows it and while time lasts. */
  async send<T>(keys: number, request: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const waitMs = this.bookRate(keys);
    this.checkClock(waitMs);
    const { signal, timeoutMs } = this.limits;
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    const timer = timeoutMs < Infinity ? setTimeout(stop, timeoutMs - this.elapsed()) : undefined;
    signal?.addEventListener('abort', stop);
    try {
      if (waitMs > 0) await pause(waitMs, controller.signal);
      this.roundTrips++;
      return await untilAborted(request(controller.signal), controller.signal);
    } catch (error) {
      if (!controller.signal.aborted) throw error;
      this.checkClock();
      throw this.outOfTime(0);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
    }
  }

  /** Keys are paid for before they go, so the average since the start never passes the rate. */
  private bookRate(keys: number): number {
    if (this.limits.rate === Infinity) return 0;
    const now = performance.now();
    const priceMs = (1000 * keys) / this.limits.rate;
    this.paidUntil = Math.max(this.paidUntil + priceMs, now);
    return this.paidUntil - now;
  }

  private outOfTime(afterMs: number): BudgetSpent {
    return new BudgetSpent('time', this.elapsed() + afterMs);
  }

  private elapsed(): number {
    return performance.now() - this.startedAt;
  }
}
