import { mean, median } from 'simple-statistics';
import { branch, type Streams } from '../../core/random.js';
import { binomialShare, exactly, UNKNOWN_SHARE, type Estimate } from '../../core/statistics.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import type { SampledVertex } from '../../oracle/sampler.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Outcome, Run } from '../run.js';
import type { Stage } from '../stage.js';
import { COLLISIONS } from '../tuning.js';
import { MOST_STARTS, planCollisions, plannedVisits, startsFor } from './collision-plan.js';
import { collisionTest } from './collision-test.js';
import { NO_FINDINGS, type Findings } from './findings.js';
import { normTest, normTestWalkers, type Scale } from './norm-test.js';
import { ALWAYS_CHEAPER, OUTLIER_SLACK, UNMIXED_SHARE, type Question } from './question.js';
import type { WalkSpace } from './space.js';
import { windowFor, type Window } from './visit-window.js';
import { RandomWalk } from './walkers.js';

/** Under a budget too small for the starts, this many show the degree, to suggest a better one. */
const PILOT_STARTS = 24;
/** The outlier share is looked at this many times, on twice as many starts each time. */
const NORM_TEST_ROUNDS = 6;
/** An unsettled collision test is repeated with twice as many starts, up to this many tests in all. */
const COLLISION_TESTS = 3;

/** What the norm test found out about a graph on which walks mix. */
export interface Mixing {
  readonly walk: RandomWalk;
  readonly scale: Scale;
  readonly window: Window;
  readonly outlierShare: Estimate;
}

/**
 * The sampled test: draws start vertices, finds the outliers among them by the norm test, and then
 * counts clusters from the collisions of their walks.
 *
 * Source: Czumaj, Peng and Sohler, "Testing Cluster Structure of Graphs" (2015).
 */
export class ClusterSampling {
  /** Set once the norm test has begun. */
  private walk: RandomWalk | undefined;

  constructor(
    readonly run: Run<NeighborOracle>,
    readonly space: WalkSpace,
    readonly question: Question,
    private readonly streams: Streams = run.streams,
  ) {}

  /** Among the places drawn so far, those with no way out. */
  get isolatedShare(): Estimate {
    const { isolated, met } = this.space.tally;
    return binomialShare(isolated, met, this.question.risk / 2);
  }

  /** Runs a stage of this test, and gives its findings with those of the draws and the walks. */
  async follow<Answer>(stage: Stage<Answer, Findings>): Promise<Outcome<Answer, Findings>> {
    const outcome = await this.run.follow<Answer, Partial<Findings>>({}, stage);
    const observed = {
      isolatedShare: this.isolatedShare,
      truncatedShare: this.walk?.truncatedShare ?? 0,
      vanished: this.walk?.vanished.size ?? 0,
    };
    return { ...outcome, found: { ...NO_FINDINGS, ...observed, ...outcome.found } };
  }

  /** Reads the whole graph if that is cheaper than the test and `extra` more lookups. */
  async *readIfCheaper(extra: number = 0): Stage<WholeGraph | undefined> {
    const { run } = this;
    if (run.prefersWhole(ALWAYS_CHEAPER)) return run.readWhole();
    const visits = (yield* this.forecast()) + extra;
    if (run.prefersWhole(visits)) return run.readWhole();
    if (visits < Infinity) yield { likelyQueries: 2 * visits };
    return undefined;
  }

  /** How many vertices the test would visit, counting repeats, judged from the starts' degrees. */
  private async *forecast(): Stage<number> {
    const { question } = this;
    const starts = startsFor(question);
    const guess = (scale: Scale): number => {
      const steps = Math.log(scale.vertices) / Math.log(Math.max(scale.degree, 3) / 1.5);
      const plan = planCollisions(question, scale, starts, windowFor(steps, question.gap));
      return (
        plannedVisits(plan, starts) +
        firstNormTests(question) * normTestWalkers(question, scale) * steps
      );
    };
    yield { likelyQueries: 2 * guess({ vertices: this.space.population, degree: 16 }) };
    const affordable = this.run.oracle.meter.remaining('lookups') >= starts;
    const pilot = await this.space.draw(affordable ? starts : PILOT_STARTS);
    if (pilot.length === 0) return Infinity;
    return starts / (1 - this.isolatedShare.value) + guess(this.scaleOf(pilot));
  }

  async *test(): Stage<void, Findings> {
    const { epsilon } = this.question;
    const mixing = yield* this.testMixing();
    if (!mixing) return;
    const outcome = yield* this.count(mixing);
    const { low, high } = mixing.outlierShare;
    if (outcome !== 'too-many' && high >= OUTLIER_SLACK * epsilon)
      yield { found: { outcome: low > epsilon ? 'outliers' : 'unsettled' } };
  }

  /** Draws the starts, and fits a walk to their degrees. Null if no place has a way out. */
  async beginWalks(): Promise<Pick<Mixing, 'walk' | 'scale'> | null> {
    const first = await this.space.draw(startsFor(this.question));
    if (first.length === 0) return null;
    this.walk = new RandomWalk(this.space, this.run.oracle.meter, {
      spreadLimit: this.spreadLimitOf(first),
      hubDegree: hubDegreeOf(first),
    });
    return { walk: this.walk, scale: this.scaleOf(first) };
  }

  /** Puts ever more starts to the norm test, until the outlier share is settled. Null if most walks never mix. */
  async *testMixing(): Stage<Mixing | null, Findings> {
    const { run, question } = this;
    const begun = await this.beginWalks();
    if (!begun) return null;
    const { walk, scale } = begun;
    run.oracle.meter.phase = 'checking that walks mix';
    const steps: (number | null)[] = [];
    let outlierShare = UNKNOWN_SHARE;
    for (let round = 0; round < NORM_TEST_ROUNDS; round++) {
      const wanted = firstNormTests(question) * 2 ** round;
      const drawn = await this.space.draw(wanted);
      const starts = drawn.slice(steps.length).map(({ slot }) => slot);
      steps.push(...(await normTest(walk, starts, question, scale, branch(this.streams, 'probe'))));
      const outliers = steps.filter((step) => step === null).length;
      outlierShare =
        drawn.length < wanted
          ? exactly(outliers / steps.length)
          : outlierShareOf(outliers, steps.length, question.risk);
      yield { found: { outlierShare } };
      const { low, high } = outlierShare;
      if (high < OUTLIER_SLACK * question.epsilon || low > question.epsilon) break;
    }
    if (outlierShare.value < UNMIXED_SHARE) {
      const window = windowFor(median(steps.filter((step) => step !== null)), question.gap);
      return { walk, scale, window, outlierShare };
    }
    if (outlierShare.low > question.epsilon) yield { found: { outcome: 'outliers' } };
    return null;
  }

  /** A cluster with too few of the starts in it stays unsettled however many walk, so each retry draws more starts. */
  private async *count({ walk, scale, window }: Mixing): Stage<Findings['outcome'], Findings> {
    const { run, question } = this;
    let outcome: Findings['outcome'] = 'unsettled';
    let tried = 0;
    for (let attempt = 0; attempt < COLLISION_TESTS && outcome === 'unsettled'; attempt++) {
      const drawn = await this.space.draw(
        Math.min(MOST_STARTS, startsFor(question) * 2 ** attempt),
      );
      if (drawn.length === tried) break;
      tried = drawn.length;
      const starts = drawn.map(({ slot }) => slot);
      const plan = planCollisions(question, scale, starts.length, window);
      yield {
        likelyQueries: run.oracle.meter.cost.lookups + 2 * plannedVisits(plan, starts.length),
      };
      outcome = yield* collisionTest(
        walk,
        starts,
        question,
        plan,
        branch(this.streams, 'survey', attempt),
      );
    }
    return outcome;
  }

  private scaleOf(sample: readonly SampledVertex[]): Scale {
    const limit = this.spreadLimitOf(sample);
    return {
      vertices: this.space.population * (1 - this.isolatedShare.value),
      degree: mean(sample.map(({ degree }) => Math.min(degree, limit))),
    };
  }

  /** Spreading wider than this would buy no fewer lookups, as even the fewest walkers then collide often enough. */
  private spreadLimitOf(sample: readonly SampledVertex[]): number {
    return Math.min(
      Math.max(64, Math.ceil(Math.sqrt(this.space.population) / 16)),
      hubDegreeOf(sample),
    );
  }
}

function hubDegreeOf(sample: readonly SampledVertex[]): number {
  return Math.max(64, Math.ceil(COLLISIONS.hubFactor * median(sample.map(({ degree }) => degree))));
}

/** Each round is another chance of a false reject, so the rounds divide the lower bound's risk. */
function outlierShareOf(outliers: number, tested: number, risk: number): Estimate {
  const { low } = binomialShare(outliers, tested, risk / NORM_TEST_ROUNDS);
  return { ...binomialShare(outliers, tested, risk / 2), low };
}

/** The fewest starts that show an acceptable outlier share when none of them is an outlier. */
function firstNormTests({ epsilon, risk }: Question): number {
  return Math.max(8, Math.ceil(Math.log(risk / 2) / Math.log(1 - OUTLIER_SLACK * epsilon)));
}
