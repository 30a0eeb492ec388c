import type { Footprints } from './footprints.js';
import { SlotIndex } from './slot-index.js';

/** The fewest vertices on which a Good-Turing ratio may rest. */
const RELIABLE_COUNT = 30;

/** The footprints by vertex: rows of (start, mass), each start at most once in a row. */
interface Meetings {
  readonly offsets: Uint32Array;
  readonly lengths: Uint32Array;
  readonly starts: Uint32Array;
  readonly masses: Float64Array;
}

/**
 * The collision mass of every two different starts, as a dense symmetric matrix by rows.
 *
 * A meeting on v should weigh 1 / degree(v), which would take a lookup. The total mass on v stands
 * in for it. Alone, that undervalues ordinary vertices, where most visits meet nobody, against hubs,
 * where all do. The Good-Turing ratio of how many vertices were reached by r - 1 and by r starts
 * restores the balance.
 */
export function collide(batches: readonly Footprints[], size: number): Float64Array {
  const { offsets, lengths, starts, masses } = groupByVertex(batches, size);
  const reachedBy = new Uint32Array(size + 1);
  for (let vertex = 0; vertex < lengths.length; vertex++) reachedBy[lengths[vertex]!]!++;
  const boost = Float64Array.from(reachedBy, (count, reach) => {
    const fewer = reachedBy[reach - 1] ?? 0;
    const reliable = reach === 2 || Math.min(count, fewer) >= RELIABLE_COUNT;
    return Math.max(1, reliable ? fewer / count : reach / (reach - 1));
  });

  const matrix = new Float64Array(size * size);
  for (let vertex = 0; vertex < lengths.length; vertex++) {
    const length = lengths[vertex]!;
    if (length < 2) continue;
    const from = offsets[vertex]!;
    let total = 0;
    for (let a = from; a < from + length; a++) total += masses[a]!;
    for (let a = from + 1; a < from + length; a++) {
      const row = starts[a]! * size;
      const weight = (masses[a]! * boost[length]!) / total;
      for (let b = from; b < a; b++) matrix[row + starts[b]!]! += weight * masses[b]!;
    }
  }
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < a; b++) {
      matrix[a * size + b] = matrix[b * size + a] = matrix[a * size + b]! + matrix[b * size + a]!;
    }
  }
  return matrix;
}

function groupByVertex(batches: readonly Footprints[], size: number): Meetings {
  const entries = batches.reduce((sum, batch) => sum + batch.slots.length, 0);
  const index = new SlotIndex(entries);
  const vertices = new Uint32Array(entries);
  const offsets = new Uint32Array(entries + 1);
  let entry = 0;
  for (const { slots } of batches) {
    for (let at = 0; at < slots.length; at++) {
      const vertex = index.numberOf(slots[at]!);
      vertices[entry++] = vertex;
      offsets[vertex + 1]!++;
    }
  }
  for (let vertex = 0; vertex < index.size; vertex++) offsets[vertex + 1]! += offsets[vertex]!;

  const lengths = new Uint32Array(index.size);
  const starts = new Uint32Array(entries);
  const masses = new Float64Array(entries);
  entry = 0;
  for (const batch of batches) {
    for (let at = 0; at < batch.slots.length; at++) {
      const vertex = vertices[entry++]!;
      const cell = offsets[vertex]! + lengths[vertex]!++;
      starts[cell] = batch.starts[at]!;
      masses[cell] = batch.masses[at]!;
    }
  }
  const meetings = { offsets, lengths, starts, masses };
  mergeRepeatedStarts(meetings, size);
  return meetings;
}

function mergeRepeatedStarts({ offsets, lengths, starts, masses }: Meetings, size: number): void {
  const cellOf = new Int32Array(size).fill(-1);
  for (let vertex = 0; vertex < lengths.length; vertex++) {
    const from = offsets[vertex]!;
    let next = from;
    for (let cell = from; cell < offsets[vertex + 1]!; cell++) {
      const start = starts[cell]!;
      if (cellOf[start]! >= from) {
        masses[cellOf[start]!]! += masses[cell]!;
      } else {
        cellOf[start] = next;
        starts[next] = start;
        masses[next++] = masses[cell]!;
      }
    }
    lengths[vertex] = next - from;
  }
}
