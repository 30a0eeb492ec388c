import { choice, opaque } from '../../core/option-types.js';
import type { OptionsOf } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { counted } from '../../core/words.js';
import type { NeighborOracle } from '../../oracle/types.js';
import {
  clusterCount,
  MOST_CLUSTERS,
  resolveThresholds,
  THRESHOLD_OPTIONS,
} from '../clusters/options.js';
import { CHECK_OPTIONS } from '../options.js';
import type { Run } from '../run.js';
import type { Stage } from '../stage.js';
import { VERTEX_OPTIONS } from '../vertex-names.js';
import type { Thresholds } from '../walks/question.js';
import { extendLabels } from './labelled/extend.js';
import { learn } from './learn.js';
import { MOTIFS, type Model, type Motif } from './model.js';
import { loadModel, parseSaved, saveModel, type SavedClusters } from './saved.js';

export const LEARN_OPTIONS = {
  /** The number of clusters. It may be left out when `saved` or `labels` is given. */
  k: clusterCount('the number of clusters'),
  ...THRESHOLD_OPTIONS,
  /** What binds a cluster: "edge" (default), or "triangle". */
  motif: choice(MOTIFS, {
    flag: '--motif <motif>',
    help: 'what binds a cluster: edge or triangle (edge)',
  }),
  /** The clusters of some vertices or of all, by name. They are extended to the others, instead of learning. */
  labels: opaque<ReadonlyMap<string, string>>({
    flag: '--labels <file>',
    help: 'known clusters of some vertices, to extend to the others: a vertex and its label on each line',
    fromFile: (path, files) => files.readLabels(path),
  }),
  /** Clusters that were learnt before, to use instead of learning. */
  saved: opaque<SavedClusters>({
    flag: '--load <file>',
    field: 'load',
    help: 'use the clusters that --save wrote, instead of learning them',
    fromFile: async (path, files) => parseSaved(await files.readText(path), path),
  }),
  /** Receives the clusters in the form that `saved` takes. */
  onLearnt: opaque<(saved: SavedClusters) => void | Promise<void>>({
    flag: '--save <file>',
    field: 'save',
    help: 'write the learnt clusters to this file',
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
  if (options.labels) return resolveLabelled(options, options.labels);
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

function resolveLabelled(
  options: LearnOptions,
  labels: ReadonlyMap<string, string>,
): LearnParameters {
  if (!labels.size)
    throw invalidOption("labels must be a Map from each labelled vertex's name to its label.");
  const k = new Set(labels.values()).size;
  if ((options.k ?? k) !== k)
    throw invalidOption(
      `The labels name ${counted(k, 'cluster')}, but k is ${options.k}. Leave k out.`,
    );
  if (k > MOST_CLUSTERS)
    throw invalidOption(
      `The labels name ${counted(k, 'cluster')}, and at most ${MOST_CLUSTERS} are allowed. Merge the rare ones.`,
    );
  return { k, ...resolveThresholds(options), motif: 'edge' };
}

/** Learns the clusters, loads them, or extends the user's labels. */
export async function* modelFor(
  run: Run<NeighborOracle>,
  parameters: LearnParameters,
  { saved, labels, onLearnt }: LearnOptions,
): Stage<Model> {
  run.refuseSketch();
  if (parameters.motif === 'triangle') run.refuseWeights('--motif triangle');
  const loaded = saved && !labels ? await loadModel(run.oracle, saved) : undefined;
  if (loaded?.drifted)
    yield { warning: 'The graph has changed a little since its clusters were learnt.' };
  const question = { ...parameters, risk: run.risk };
  const model = labels
    ? yield* extendLabels(run, question, labels)
    : (loaded?.model ?? (await learn(run, question, parameters.motif)));
  if (onLearnt) await onLearnt(await saveModel(run.oracle, model));
  return model;
}
