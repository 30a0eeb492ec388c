import { mean, median } from 'simple-statistics';
import { branch } from '../../oracle/random.js';
import { VertexSampler, type SampledVertex } from '../../oracle/sampler.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Run } from '../run.js';
import { binomialShare, exactly } from '../statistics.js';
import type { Findings } from './findings.js';
import { OUTLIER_SLACK, UNMIXED_SHARE, type Question } from './question.js';
import { MOST_STARTS, planSurvey, startsFor, surveyVisits } from './survey-plan.js';
import { survey } from './survey.js';
import { probeStarts, probeWalkers, type Scale } from './traps.js';
import { Terrain } from './walkers.js';

/** Vertices read to learn the typical degree before anything is planned. */
const SCOUTS = 24;
/** The outlier share is looked at this many times, on twice as many starts each time. */
const PROBE_ROUNDS = 6;
/** An unsettled survey is repeated with twice as many starts, for this many surveys in all. */
const SURVEYS = 3;

/** The sampled test: draw starts, probe some of them for traps, then survey their collisions. */
export class Sampling {
  private readonly sampler: VertexSampler;

  constructor(
    private readonly run: Run<NeighborOracle>,
    private readonly question: Question,
    private readonly findings: Findings,
  ) {
    this.sampler = new VertexSampler(run.oracle, run.streams('starts'));
  }

  /** How many vertices the test would visit, counting repeats, judged from a few degrees. */
  async forecast(): Promise<number> {
    const { question } = this;
    const starts = startsFor(question);
    const guess = (scale: Scale): number => {
      const steps = Math.log(scale.vertices) / Math.log(Math.max(scale.degree, 3) / 1.5);
      const plan = planSurvey(question, scale, starts, firstStepFor(steps, question.gap));
      return (
        surveyVisits(plan, starts) + firstProbes(question) * probeWalkers(question, scale) * steps
      );
    };
    this.run.likelyQueries =
      2 * guess({ vertices: this.run.oracle.source.vertexCount, degree: 16 });
    const scouts = await this.draw(SCOUTS);
    if (scouts.length === 0) return Infinity;
    const draws = starts / (1 - this.findings.isolatedShare.value);
    const visits = draws + guess(this.scaleOf(scouts));
    this.run.likelyQueries = 2 * visits;
    return visits;
  }

  async test(): Promise<void> {
    const { run, question, findings } = this;
    const drawn = await this.draw(startsFor(question));
    if (drawn.length === 0) return;
    const scale = this.scaleOf(drawn);
    const terrain = new Terrain(run.oracle, this.spreadLimitOf(drawn), hubDegreeOf(drawn));
    try {
      const steps = await this.probe(terrain, scale);
      if (findings.outlierShare.value >= UNMIXED_SHARE) {
        if (findings.outlierShare.low > question.epsilon) findings.outcome = 'outliers';
        return;
      }
      await this.count(terrain, scale, firstStepFor(median(steps), question.gap));
      const { low, high } = findings.outlierShare;
      if (findings.outcome !== 'too-many' && high >= OUTLIER_SLACK * question.epsilon) {
        findings.outcome = low > question.epsilon ? 'outliers' : 'unsettled';
      }
    } finally {
      findings.truncatedShare = terrain.truncatedShare;
      findings.vanished = terrain.vanished.size;
    }
  }

  /** More walks cannot settle a cluster that holds too few of the starts; more starts can. */
  private async count(terrain: Terrain, scale: Scale, firstStep: number): Promise<void> {
    const { run, question, findings } = this;
    let tried = 0;
    for (let attempt = 0; attempt < SURVEYS && findings.outcome === 'unsettled'; attempt++) {
      const drawn = await this.draw(Math.min(MOST_STARTS, startsFor(question) * 2 ** attempt));
      if (drawn.length === tried) return;
      tried = drawn.length;
      const starts = drawn.map(({ slot }) => slot);
      const plan = planSurvey(question, scale, starts.length, firstStep);
      run.likelyQueries = run.oracle.meter.cost.lookups + 2 * surveyVisits(plan, starts.length);
      const streams = branch(run.streams, 'survey', attempt);
      for await (const known of survey(terrain, starts, question, plan, streams)) {
        Object.assign(findings, known);
      }
    }
  }

  /** Probes starts until the outlier share is settled. Gives the steps that the others needed. */
  private async probe(terrain: Terrain, scale: Scale): Promise<number[]> {
    const { run, question, findings } = this;
    run.oracle.meter.phase = 'checking that walks mix';
    const probes: (number | null)[] = [];
    for (let round = 0; round < PROBE_ROUNDS; round++) {
      const wanted = firstProbes(question) * 2 ** round;
      const drawn = await this.draw(wanted);
      const starts = drawn.slice(probes.length).map(({ slot }) => slot);
      probes.push(
        ...(await probeStarts(terrain, starts, question, scale, branch(run.streams, 'probe'))),
      );
      const trapped = probes.filter((step) => step === null).length;
      const share =
        drawn.length < wanted
          ? exactly(trapped / probes.length)
          : binomialShare(trapped, probes.length, question.risk / 2);
      findings.outlierShare = share;
      if (share.high < OUTLIER_SLACK * question.epsilon || share.low > question.epsilon) break;
    }
    return probes.filter((step) => step !== null);
  }

  private async draw(count: number): Promise<SampledVertex[]> {
    const { sampler } = this;
    try {
      return await sampler.first(count);
    } finally {
      this.findings.isolatedShare = binomialShare(
        sampler.isolated,
        sampler.met,
        this.question.risk / 2,
      );
    }
  }

  private scaleOf(sample: readonly SampledVertex[]): Scale {
    const limit = this.spreadLimitOf(sample);
    return {
      vertices: this.run.oracle.source.vertexCount * (1 - this.findings.isolatedShare.value),
      degree: mean(sample.map(({ degree }) => Math.min(degree, limit))),
    };
  }

  /** Spreading wider than this would buy no fewer lookups, as even the fewest walkers meet enough. */
  private spreadLimitOf(sample: readonly SampledVertex[]): number {
    const enough = Math.max(64, Math.ceil(Math.sqrt(this.run.oracle.source.vertexCount) / 16));
    return Math.min(enough, hubDegreeOf(sample));
  }
}

function hubDegreeOf(sample: readonly SampledVertex[]): number {
  return Math.max(64, Math.ceil(4 * median(sample.map(({ degree }) => degree))));
}

/** The fewest probes that show an acceptable outlier share when none of them is trapped. */
function firstProbes({ epsilon, risk }: Question): number {
  return Math.max(8, Math.ceil(Math.log(risk / 2) / Math.log(1 - OUTLIER_SLACK * epsilon)));
}

/**
 * Short walks leave the strongest signal, but two things call for longer ones. Starts that happen to
 * lie close collide heavily until walks are about half as long as probes take to disperse (measured
 * on degree 6). And a small gap only shows once a fair share of the walkers has left its cluster.
 */
function firstStepFor(stepsToDisperse: number, gap: number): number {
  return Math.round(Math.max(1, stepsToDisperse / 2 - 3, 0.35 / gap - 1.5));
}
