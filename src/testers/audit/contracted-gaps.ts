import type { WholeGraph } from '../../oracle/read-whole.js';
import type { Assignment } from '../communities/candidate.js';
import { tally } from '../communities/partition.js';
import { solve } from '../spectral/eigenpairs.js';
import { AUDIT } from '../tuning.js';

/** The dense solver takes too long beyond this many communities. */
const MOST_COMMUNITIES = 150;

/**
 * Whether a few clean clusters are conceivable, judged from the walk between Leiden's communities. It
 * takes milliseconds, where the walk on all vertices takes seconds. Tight communities of fewer than
 * `smallest` vertices are left out, as they would be outliers.
 */
export function mayHaveCleanJump(
  { offsets, targets, weights }: WholeGraph,
  assignments: readonly Assignment[],
  smallest: number,
  gap: number,
): boolean {
  const communityOf = assignments.map(([, community]) => community);
  const { sizes, volumes, insides } = tally({ offsets, targets, weights }, communityOf);
  let count = 0;
  const numbers = Int32Array.from(sizes, (size, community) =>
    size >= smallest || insides[community]! < (1 - gap) * volumes[community]! ? count++ : -1,
  );
  if (count > MOST_COMMUNITIES) return true;
  const links = Array.from({ length: count }, () => Array<number>(count).fill(0));
  communityOf.forEach((community, vertex) => {
    const row = links[numbers[community]!];
    for (let arc = offsets[vertex]!; row && arc < offsets[vertex + 1]!; arc++) {
      const column = numbers[communityOf[targets[arc]!]!]!;
      if (column >= 0) row[column]! += weights?.[arc] ?? 1;
    }
  });
  const roots = links.map((row) => Math.sqrt(row.reduce((sum, one) => sum + one, 0)) || 1);
  const walk = links.map((row, a) => row.map((one, b) => one / roots[a]! / roots[b]!));
  const gaps =
    count < 2
      ? []
      : solve(walk)
          .slice(1)
          .map(({ value }) => 1 - value);
  return gaps.some(
    (last, at) =>
      last < AUDIT.widestGap * gap && (gaps[at + 1] ?? 1) >= Math.max(gap, AUDIT.leastJump * last),
  );
}
