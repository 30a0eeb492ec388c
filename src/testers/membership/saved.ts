import { GraphsondeError, laterFormat } from '../../core/errors.js';
import { hashText, randomBelow, streamsOf } from '../../core/random.js';
import type { Metered } from '../../oracle/metered.js';
import type { Slot } from '../../oracle/types.js';
import type { GivenLabels } from './labelled/given.js';
import { Labels, MOTIFS, type Model, type QueryPlan } from './model.js';

const FORMAT = 'graphsonde-clusters';
/** Version 2 adds the user's labels. Clusters without any are still written as version 1. */
const VERSION = 2;
/** Vertices whose neighbours are remembered, to recognise the graph by. */
const LANDMARKS = 48;
/** A live graph drifts. It is the same one while no more than this share of it differs. */
const DRIFT = 0.05;
/** No learnt query reaches this many vertices; a damaged one would exhaust the memory. */
const MOST_REACHED = 2 ** 26;

/** Learnt clusters as plain JSON data. Its fields other than `format` and `version` are private. */
export interface SavedClusters {
  readonly format: typeof FORMAT;
  readonly version: number;
}

interface Stored extends SavedClusters, Omit<Model, 'labels' | 'given'> {
  readonly given?: Omit<GivenLabels, 'clusters'> & {
    readonly clusters: readonly (readonly [string, number])[];
  };
  readonly vertexCount: number;
  /** Absent unless they were learnt with weights. */
  readonly weight?: string;
  /** A name, its slot then, and a hash of its neighbours' names. */
  readonly landmarks: readonly (readonly [string, Slot, number])[];
  readonly names: readonly string[];
  /** Only a shortcut past translating all names, for as long as the landmarks keep their slots. */
  readonly slots: readonly Slot[];
  readonly labels: readonly number[];
}

export async function saveModel(oracle: Metered, model: Model): Promise<SavedClusters> {
  const { slotCount, vertexCount, weights } = oracle.source;
  oracle.meter.phase = 'naming the learnt vertices';
  const labelled = [...model.labels.slots().sort()];
  const named = await oracle.names(labelled);
  const slots = labelled.filter((_, index) => named[index] !== null);
  const random = streamsOf(model.seed)('landmarks');
  const drawn = Array.from(
    { length: LANDMARKS },
    () => slots[randomBelow(random, slots.length)] ?? randomBelow(random, slotCount),
  );
  const [names, hashes] = [await oracle.names(drawn), await neighborHashes(oracle, drawn)];
  const landmarks = drawn.flatMap((slot, index) =>
    names[index] === null ? [] : [[names[index]!, slot, hashes[index]!] as const],
  );
  const { given, ...learnt } = model;
  const saved: Stored = {
    format: FORMAT,
    version: given ? VERSION : 1,
    ...learnt,
    ...(given && { given: { ...given, clusters: [...given.clusters] } }),
    vertexCount,
    ...(weights && { weight: weights.name }),
    landmarks,
    names: named.filter((name) => name !== null),
    slots,
    labels: slots.map((slot) => model.labels.clusterOf(slot)),
  };
  return saved;
}

export function parseSaved(text: string, path: string): SavedClusters {
  try {
    return JSON.parse(text) as SavedClusters;
  } catch {
    throw new GraphsondeError(
      'STATE_DAMAGED',
      `${path} is damaged, or was not written by graphsonde. Learn the clusters again.`,
    );
  }
}

/** `drifted` is set if the graph has changed since, but little enough to go on. */
export async function loadModel(
  oracle: Metered,
  data: unknown,
): Promise<{ model: Model; drifted: boolean }> {
  const saved = validated(data);
  const { vertexCount, landmarks, names, slots, labels, k, motif, seed, failure, gaps, querying } =
    saved;
  const { unsure, given } = saved;
  const { weights, storedVertexCount = Infinity } = oracle.source;
  if (saved.weight !== weights?.name) {
    const how =
      saved.weight === undefined
        ? 'without weights'
        : `with the weight ${JSON.stringify(saved.weight)}`;
    throw new GraphsondeError(
      'STATE_MISMATCH',
      `The saved clusters were learnt ${how}. Choose the graph as you did then, or learn them again.`,
    );
  }
  const found = await oracle.findSlots(landmarks.map(([name]) => name));
  const hashes = await neighborHashes(
    oracle,
    found.map((slot) => slot ?? oracle.source.slotCount),
  );
  const changed = landmarks.filter(([, , hash], index) => hash !== hashes[index]).length;
  // The saved count may include vertices that can have no edge.
  const grown = Math.min(
    ...[oracle.source.vertexCount, storedVertexCount].map((count) => Math.abs(count - vertexCount)),
  );
  if (changed > 2 * DRIFT * landmarks.length || grown > DRIFT * vertexCount) {
    throw new GraphsondeError(
      'STATE_MISMATCH',
      `The saved clusters are of another graph: it had ${vertexCount} vertices and this one has ${oracle.source.vertexCount}, and ${changed} of ${landmarks.length} sampled vertices have other neighbours. Learn them again.`,
    );
  }
  const drifted = changed > 0 || grown > 0;
  const unmoved = !drifted && landmarks.every(([, slot], index) => slot === found[index]);
  const now = unmoved ? slots : await oracle.findSlots(names);
  return {
    model: {
      k,
      motif,
      seed,
      failure,
      gaps,
      querying,
      labels: Labels.of(now, labels),
      ...(unsure && { unsure }),
      ...(given && { given: { ...given, clusters: new Map(given.clusters) } }),
    },
    drifted,
  };
}

function validated(data: unknown): Stored {
  const saved = data as Stored | null;
  if (saved?.format === FORMAT && saved.version > VERSION)
    throw laterFormat('The file of saved clusters', saved.version, VERSION);
  const whole =
    saved?.format === FORMAT &&
    [saved.landmarks, saved.names, saved.slots, saved.labels, saved.gaps].every(Array.isArray) &&
    [saved.slots, saved.labels].every(({ length }) => length === saved.names.length) &&
    saved.labels.every((label) => label >= 0 && label < saved.k) &&
    MOTIFS.includes(saved.motif) &&
    (saved.version === 1 || hasGivenLabels(saved)) &&
    (saved.querying === null || isQueryPlan(saved.querying));
  if (whole) return saved;
  throw new GraphsondeError(
    'STATE_DAMAGED',
    'The saved clusters are damaged, or were not written by graphsonde. Learn them again.',
  );
}

function hasGivenLabels({ given, k }: Stored): boolean {
  return (
    given?.names?.length === k &&
    Array.isArray(given.clusters) &&
    given.clusters.every((pair) => pair?.[1] >= 0 && pair[1] < k)
  );
}

function isQueryPlan(querying: QueryPlan | undefined): boolean {
  const { walkers = 0, spreadLimit = 0, extraSteps = 0 } = querying ?? {};
  const counts = [walkers - 1, spreadLimit - 1, extraSteps];
  return (
    counts.every((count) => Number.isInteger(count) && count >= 0) &&
    walkers * spreadLimit * (1 + extraSteps) < MOST_REACHED
  );
}

/** It does not depend on the order of the neighbours, so it survives a renumbering. */
async function neighborHashes(oracle: Metered, slots: readonly Slot[]): Promise<number[]> {
  const lists = (await oracle.neighbors(slots)).map((list) => Array.from(list?.neighbors ?? []));
  const names = await oracle.names(lists.flat());
  let next = 0;
  return lists.map(({ length }) =>
    names
      .slice(next, (next += length))
      .reduce((sum, name) => (sum + hashText(name ?? '', 0)) >>> 0, 0),
  );
}
