import { isPassing } from '../core/errors.js';
import { hashText } from '../core/random.js';
import type { Basis, Entry, Finding, Outcome } from './entry.js';

/** What the confirming of one check's state needs from the monitor. */
export interface Runs {
  /** Oldest first. */
  entries(): readonly Entry[];
  /** With a fresh seed, or with this one again. */
  run(seed?: string): Promise<Finding>;
  record(finding: Finding, state: Outcome | null, basis: Basis | undefined): Promise<void>;
}

/** Runs that may try to agree on a check's first state. */
const FIRST_TRIES = 3;
/** Where verdicts have varied by seed, so many runs must agree that chance would do it this rarely. */
const CHANCE_AGREEMENT = 0.001;
const MOST_VOTES = 10;

/**
 * Decides when a check's state changes. Neither sampling noise nor a passing fault may page anybody.
 *
 * A seed gives the same result for as long as the graph is the same. So an outcome that differs from
 * the state is checked by repeating the run that the state rests on.
 */
export class Confirmation {
  private failingSince: number | undefined;

  constructor(
    private readonly runs: Runs,
    private readonly graceMs: number,
  ) {}

  /** Takes one period's runs, and gives their outcome; or 'retry' while a fault is given time to pass. */
  async evaluate(): Promise<Outcome | 'retry'> {
    const { runs } = this;
    const state = runs.entries().at(-1)?.state ?? null;
    const basis = basisIn(runs.entries());
    const startedAt = performance.now();
    const first = await runs.run();
    await runs.record(first, state, basis);
    this.failingSince = first.outcome === 'error' ? (this.failingSince ?? startedAt) : undefined;
    if (first.outcome === state) return state;
    if (first.outcome === 'error') {
      const waiting =
        isPassing(first.code!) && performance.now() - this.failingSince! < this.graceMs;
      return waiting ? 'retry' : this.byAgreement(first, state, basis, 2);
    }
    if (!basis || state === null) return this.byAgreement(first, state, basis, FIRST_TRIES);
    if (first.tooClose && state !== 'error') return first.outcome;
    return this.byReplay(first, state, basis);
  }

  /** Two runs in a row must agree. */
  private async byAgreement(
    first: Finding,
    state: Outcome | null,
    basis: Basis | undefined,
    tries: number,
  ): Promise<Outcome> {
    for (let [last, taken] = [first, 1]; taken < tries; taken++) {
      const next = await this.runs.run();
      if (next.outcome === last.outcome) return this.confirm(next, basis);
      await this.runs.record(next, state, basis);
      if (next.outcome === 'error' && isPassing(next.code!)) break;
      last = next;
    }
    return 'inconclusive';
  }

  private async byReplay(first: Finding, state: Outcome, basis: Basis): Promise<Outcome> {
    const { runs } = this;
    const needed = votesNeeded(runs.entries());
    let last = await runs.run(basis.seed);
    if (last.outcome !== 'error' && state === 'error') return this.confirm(last, basis);
    if (last.outcome === 'error' || digestOf(last) === basis.digest) {
      await runs.record(last, state, basis);
      return last.outcome === state ? state : 'inconclusive';
    }
    // The graph has changed. A replay that still gives the old verdict counts against the new one.
    let votes = last.outcome === first.outcome ? 2 : 0;
    while (votes < needed) {
      await runs.record(last, state, basis);
      last = await runs.run();
      if (last.outcome !== first.outcome) {
        await runs.record(last, state, basis);
        return 'inconclusive';
      }
      votes++;
    }
    return this.confirm(last, basis);
  }

  private async confirm(finding: Finding, basis: Basis | undefined): Promise<Outcome> {
    await this.runs.record(finding, finding.outcome, basisOf(finding) ?? basis);
    return finding.outcome;
  }
}

/** A history may be from before runs named their basis. */
function basisIn(entries: readonly Entry[]): Basis | undefined {
  const confirmed = entries.findLast(
    ({ outcome, state }) => outcome === state && outcome !== 'error',
  );
  return entries.at(-1)?.basis ?? (confirmed && basisOf(confirmed));
}

function basisOf(finding: Finding): Basis | undefined {
  const { seed } = finding;
  return seed === undefined ? undefined : { seed, digest: digestOf(finding) };
}

function digestOf({ outcome, estimates, cost }: Finding): string {
  return hashText(
    JSON.stringify([outcome, estimates, cost?.lookups, cost?.edgesRead, cost?.pairQueries]),
    0,
  ).toString(16);
}

/** Two, or more where fresh seeds have contradicted this state before. */
function votesNeeded(entries: readonly Entry[]): number {
  const { state } = entries.at(-1)!;
  const since = entries.slice(entries.findLastIndex((entry) => entry.state !== state) + 2, -1);
  const fresh = since.filter(({ replay, outcome }) => !replay && outcome !== 'error');
  const contrary = fresh.filter(({ outcome }) => outcome !== state).length;
  if (contrary === 0) return 2;
  const rate = (contrary + 1) / (fresh.length + 2);
  return Math.min(MOST_VOTES, Math.max(3, Math.ceil(Math.log(CHANCE_AGREEMENT) / Math.log(rate))));
}
