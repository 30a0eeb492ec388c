import { choice, opaque } from '../../core/option-types.js';
import type { OptionsOf } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { clusterCount, resolveThresholds, THRESHOLD_OPTIONS } from '../clusters/options.js';
import { CHECK_OPTIONS } from '../options.js';
import type { Run } from '../run.js';
import type { Stage } from '../stage.js';
import { VERTEX_OPTIONS } from '../vertex-names.js';
import type { Thresholds } from '../walks/question.js';
import { learn } from './learn.js';
import { MOTIFS, type Model, type Motif } from './model.js';
import { loadModel, parseSaved, saveModel, type SavedClusters } from './saved.js';

export const LEARN_OPTIONS = {
  /** The number of clusters. It may be left out when `saved` is given. */
  k: clusterCount('the number of clusters'),
  ...THRESHOLD_OPTIONS,
  /** What binds a cluster: "edge" (default), or "triangle". */
  motif: choice(MOTIFS, {
    flag: '--motif <motif>',
    help: 'what binds a cluster: edge or triangle (edge)',
  }),
  /** Clusters that were learnt before, to use instead of learning. */
  saved: opaque<SavedClusters>({
    flag: '--load <file>',
    field: 'load',
    help: 'use kept clusters instead of learning',
    fromFile: async (path, files) => parseSaved(await files.readText(path), path),
  }),
  /** Receives the clusters in the form that `saved` takes. */
  onLearnt: opaque<(saved: SavedClusters) => void | Promise<void>>({
    flag: '--save <file>',
    field: 'save',
    help: 'keep the learnt clusters',
    fromFile: async (path, files) => (saved) => files.write(path, JSON.stringify(saved)),
  }),
  ...CHECK_OPTIONS,
};

export const WHICH_OPTIONS = { ...VERTEX_OPTIONS, ...LEARN_OPTIONS };

export interface LearnOptions extends OptionsOf<typeof LEARN_OPTIONS> {}
export interface WhichOptions extends OptionsOf<typeof WHICH_OPTIONS> {}

export interface LearnParameters extends Thresholds {
  readonly motif: Motif;
}

export function resolveLearning(options: LearnOptions): LearnParameters {
  const saved = options.saved as Partial<Model> | undefined;
  for (const key of ['k', 'motif'] as const) {
    if (saved?.[key] !== undefined && (options[key] ?? saved[key]) !== saved[key]) {
      throw invalidOption(
        `The saved clusters have ${key} = ${saved[key]}. Leave ${key} out, or learn them again.`,
      );
    }
  }
  const k = LEARN_OPTIONS.k.check(options.k ?? (saved && (saved.k ?? 1)), 'k');
  const motif = LEARN_OPTIONS.motif.check(options.motif ?? saved?.motif ?? 'edge', 'motif');
  return { k, ...resolveThresholds(options), motif };
}

/** Learns the clusters, or loads them. */
export async function* modelFor(
  run: Run<NeighborOracle>,
  parameters: LearnParameters,
  { saved, onLearnt }: LearnOptions,
): Stage<Model> {
  run.refuseSketch();
  if (parameters.motif === 'triangle') run.refuseWeights('--motif triangle');
  const loaded = saved && (await loadModel(run.oracle, saved));
  if (loaded?.drifted)
    yield { warning: 'The graph has changed a little since its clusters were learnt.' };
  const model =
    loaded?.model ?? (await learn(run, { ...parameters, risk: run.risk }, parameters.motif));
  if (onLearnt) await onLearnt(await saveModel(run.oracle, model));
  return model;
}
