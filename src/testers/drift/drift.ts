import { resolveOptions } from '../../core/options.js';
import { counted } from '../../core/words.js';
import { hasSigns } from '../../oracle/capabilities.js';
import { Metered } from '../../oracle/metered.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Result } from '../result.js';
import { Run, type Conclusion } from '../run.js';
import type { Stage } from '../stage.js';
import {
  baselineOf,
  checkSameChoices,
  panelIn,
  type Baseline,
  type KeptPanel,
} from './baseline.js';
import { compare, type Comparison } from './compare.js';
import { concludeDrift } from './conclusion.js';
import { plus, within } from './differences.js';
import { LEVEL_NAMES, TURNOVER_NAMES, type Changes, type Levels } from './figures.js';
import {
  checkDriftOptions,
  DEFAULT_TOLERANCE,
  DRIFT_OPTIONS,
  type DriftOptions,
  type KeptBaseline,
} from './options.js';
import { PanelReader } from './readings.js';
import { drawPanel, readIfSmall, sourceOf, survey, type Draw } from './survey.js';
import { levelsOf } from './terms.js';

/** All but `before` are empty where nothing was compared. */
export interface DriftEstimates extends Comparison {
  /** The figures of the baseline. */
  readonly before: Levels;
  /** Those of the graph as it is. */
  readonly now: Levels;
}

interface Parameters {
  readonly tolerance: number;
  /** When the baseline that the graph was compared with was saved; null without one. */
  readonly baselineTime: string | null;
  /** Whether this run has saved a baseline. */
  readonly saved: boolean;
}

export type DriftResult = Result<'drift', Parameters, DriftEstimates>;

const NOTHING: DriftEstimates = {
  changes: {},
  before: {},
  now: {},
  moved: [],
  newHubs: [],
  examples: { replacedEdges: [], flippedEdges: [], deletedVertices: [], newVertices: [] },
};

/** A comparison takes up to about this many lookups, and a baseline alone half. */
const LOOKUPS = 30_000;
/** A smaller tolerance takes a larger panel, up to this many times the usual one. */
const LARGEST_SCALE = 20;

/**
 * Has the graph changed since a baseline was saved? The verdict is reject if it has.
 *
 * A baseline is a panel: sampled edges, vertices and communities, by name. They are measured again, so
 * an unchanged graph differs by exactly zero. The bounds on the shares of edges and vertices that are gone
 * are proved, and the others calibrated. Cost: at most about 30,000 lookups, whatever the graph's size.
 */
export async function drift(source: NeighborOracle, options: DriftOptions): Promise<DriftResult> {
  const {
    tolerance,
    keep,
    against,
    onBaseline,
    rollingMs = Infinity,
  } = resolveOptions('drift', DRIFT_OPTIONS, options);
  checkDriftOptions(options);
  let baseline = options.baseline ?? keep?.baseline;
  const kept = baseline && panelIn(baseline);
  // With the baseline's seed, the same graph gives the same answer at every comparison.
  const run = new Run(source, { ...options, seed: kept?.seed ?? options.seed });
  run.refuseSketch();
  const risk = run.risk / 2 / (LEVEL_NAMES.length + TURNOVER_NAMES.length);
  const scale = Math.min(LARGEST_SCALE, Math.max(1, DEFAULT_TOLERANCE / tolerance));
  const { reader, signed } = readerOf(run, options.signed);
  let drawing: Promise<Draw> | undefined;
  const draw = (): Promise<Draw> => (drawing ??= drawPanel(run, scale));
  let saved = false;

  async function* save(receivers: readonly KeptBaseline['save'][]): Stage<KeptPanel> {
    const panel = await survey(run, reader, await draw());
    for (const receive of receivers) await receive(baselineOf(panel));
    saved = true;
    if (panel.source.temporaryNames) yield { warning: TEMPORARY_NAMES };
    return panel;
  }

  async function* judge(): Stage<Conclusion, DriftEstimates> {
    yield { likelyQueries: Math.min(scale * LOOKUPS, 2 * source.vertexCount) };
    if (against) baseline = await baselineOfEarlier(run, against, options.againstSigned, scale);
    if (baseline) checkSameChoices(baseline, sourceOf(source), signed);
    await readIfSmall(run);
    if (!baseline) {
      const panel = yield* save([keep?.save, onBaseline].filter((one) => !!one));
      yield { found: { now: levelsOf(panel, risk) } };
      return {
        verdict: 'accept',
        reason: `Saved a baseline of ${counted(panel.edges.length, 'edge')}, ${counted(panel.vertices.length, 'vertex', 'vertices')} and ${counted(panel.sets.length, 'community', 'communities')}.`,
      };
    }
    const panel = panelIn(baseline);
    const before = levelsOf(panel, risk);
    const comparison = await compare({ reader, panel, before, draw, tolerance, risk });
    yield { found: { ...comparison, before, now: levelsAfter(before, comparison.changes) } };
    const conclusion = concludeDrift(comparison.changes, before, tolerance);
    if (conclusion.verdict === 'reject') {
      if (panel.source.temporaryNames) yield { warning: TEMPORARY_NAMES };
      return conclusion;
    }
    const due = keep && Date.now() - Date.parse(panel.savedAt) >= rollingMs;
    const receivers = [due && keep.save, onBaseline].filter((one) => !!one);
    if (receivers.length > 0 && !(await run.ifAffordable(() => run.complete(save(receivers)))))
      yield {
        warning: 'The baseline was not renewed, as the budget or the time ran out. Raise them.',
      };
    return conclusion;
  }

  const { conclusion, found } = await run.conclude(NOTHING, judge());
  return run.result(
    'drift',
    conclusion,
    { tolerance, baselineTime: kept?.savedAt ?? null, saved },
    found,
  );
}

const TEMPORARY_NAMES =
  'The baseline names vertices by their node ids, which change at a reload and are reused after a deletion. Save one with --id-property.';

function readerOf(
  run: Run<NeighborOracle>,
  view: NeighborOracle | undefined,
): { reader: PanelReader; signed: boolean } {
  const { oracle } = run;
  const signed = hasSigns(oracle.source)
    ? oracle
    : view && new Metered(view, oracle.options, oracle.meter);
  return { reader: new PanelReader(oracle, signed), signed: !!signed };
}

/** It is read under the same budget. */
async function baselineOfEarlier(
  run: Run<NeighborOracle>,
  earlier: NeighborOracle,
  signed: NeighborOracle | undefined,
  scale: number,
): Promise<Baseline> {
  const part = run.part({ oracle: new Metered(earlier, run.oracle.options, run.oracle.meter) });
  part.refuseSketch();
  await readIfSmall(part);
  return baselineOf(
    await survey(part, readerOf(part, signed).reader, await drawPanel(part, scale)),
  );
}

function levelsAfter(before: Levels, changes: Changes): Levels {
  return Object.fromEntries(
    LEVEL_NAMES.flatMap((name) => {
      const [level, change] = [before[name], changes[name]];
      if (!level || !change) return [];
      return [
        [
          name,
          within(
            plus(level, change),
            name === 'modularity' ? -1 : 0,
            name === 'meanDegree' ? Infinity : 1,
          ),
        ],
      ];
    }),
  );
}
