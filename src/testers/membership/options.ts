import type { NeighborOracle } from '../../oracle/types.js';
import { checkChoice, invalidOption } from '../../oracle/validate.js';
import { resolveClusters, type ClustersOptions } from '../clusters/clusters.js';
import type { Run } from '../run.js';
import type { Thresholds } from '../walks/question.js';
import { learn } from './learn.js';
import { MOTIFS, type Model, type Motif } from './model.js';
import { loadModel, saveModel, type SavedClusters } from './saved.js';

export interface LearnOptions extends Omit<ClustersOptions, 'k'> {
  /** The number of clusters. It may be left out when `saved` is given. */
  readonly k?: number;
  /** What binds a cluster: "edge" (default), or "triangle". */
  readonly motif?: Motif;
  /** Clusters that were learnt before, to use instead of learning. */
  readonly saved?: SavedClusters;
  /** Receives the clusters in the form that `saved` takes. */
  readonly onLearnt?: (saved: SavedClusters) => void | Promise<void>;
}

export interface LearnParameters extends Thresholds {
  readonly motif: Motif;
}

export function resolveLearning(
  caller: string,
  options: LearnOptions,
  ownKeys: readonly string[],
): LearnParameters {
  const saved = options.saved as Partial<Model> | undefined;
  for (const key of ['k', 'motif'] as const) {
    if (saved?.[key] !== undefined && (options[key] ?? saved[key]) !== saved[key]) {
      throw invalidOption(
        `The saved clusters have ${key} = ${saved[key]}. Leave ${key} out, or learn them again.`,
      );
    }
  }
  const k = options.k ?? (saved && (saved.k ?? 1));
  const motif = checkChoice('motif', options.motif ?? saved?.motif ?? 'edge', MOTIFS);
  return {
    ...resolveClusters({ ...options, k: k! }, caller, [...ownKeys, 'motif', 'saved', 'onLearnt']),
    motif,
  };
}

/** Learns the clusters, or loads them. */
export async function modelFor(
  run: Run<NeighborOracle>,
  parameters: LearnParameters,
  { saved, onLearnt }: LearnOptions,
): Promise<Model> {
  run.refuseSketch();
  const loaded = saved && (await loadModel(run.oracle, saved));
  run.warnings.push(...(loaded?.warnings ?? []));
  const model =
    loaded?.model ?? (await learn(run, { ...parameters, risk: run.risk }, parameters.motif));
  if (onLearnt) await onLearnt(await saveModel(run.oracle, model));
  return model;
}

/** Users give names as they have them: text, or numbers that stand for their digits. */
export type VertexName = string | number | bigint;

export function namesIn(vertices: readonly VertexName[]): string[] {
  if (Array.isArray(vertices)) return vertices.map(String);
  throw invalidOption('vertices must be an array of names.');
}
