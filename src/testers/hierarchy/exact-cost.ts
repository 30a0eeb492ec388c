import { resolveOptions } from '../../core/options.js';
import type { Tree } from '../../core/sections.js';
import { invalidOption } from '../../core/validate.js';
import { firstAtLeast, positionOf, rowOf } from '../../oracle/adjacency.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { CHECK_OPTIONS, type CheckOptions } from '../options.js';
import { Run } from '../run.js';
import type { VertexName } from '../vertex-names.js';

/**
 * The exact cost of a tree (Dasgupta, 2016), given as nested arrays of names: for every edge, the leaves under
 * its ends' lowest common ancestor. It reads the whole graph, and is meant for checking.
 */
export async function dasguptaCost(
  source: NeighborOracle,
  tree: Tree<VertexName>,
  options: CheckOptions = {},
): Promise<number> {
  resolveOptions('dasguptaCost', CHECK_OPTIONS, options);
  const run = new Run(source, { ...options, mode: 'exhaustive' });
  return run.orThrow(async () => {
    const leaves: string[] = [];
    walk(
      tree,
      (leaf) => leaves.push(String(leaf)),
      () => undefined,
    );
    const leafSlots = await run.oracle.slots(leaves);
    const whole = await run.readWhole();
    const { slots, targets } = whole;
    const vertices = leafSlots.map((slot) => positionOf(slots, slot));
    const positions = new Int32Array(slots.length).fill(-1);
    vertices.forEach((vertex, position) => (positions[vertex] = position));
    if (
      new Set(vertices).size < vertices.length ||
      targets.some((vertex) => positions[vertex]! < 0)
    ) {
      throw invalidOption('The tree must hold every vertex that has an edge, each exactly once.');
    }

    // On reaching a leaf, an earlier one meets it at the deepest open node that began no later.
    const edgesAt: number[] = [];
    let cost = 0;
    const onLeaf = (_: VertexName, position: number, firsts: readonly number[]): void => {
      const vertex = vertices[position]!;
      for (const other of rowOf(whole, vertex)) {
        if (positions[other]! > position) continue;
        const depth = firstAtLeast(firsts, positions[other]! + 1, 0, firsts.length) - 1;
        edgesAt[depth] = (edgesAt[depth] ?? 0) + 1;
      }
    };
    walk(tree, onLeaf, (depth, size) => {
      cost += size * (edgesAt[depth] ?? 0);
      edgesAt[depth] = 0;
    });
    return cost;
  });
}

/** Depth first without recursion, as a tree may be as deep as it is large. `firsts` are the open nodes' first leaves. */
function walk(
  tree: Tree<VertexName>,
  onLeaf: (leaf: VertexName, position: number, firsts: readonly number[]) => void,
  onClose: (depth: number, size: number) => void,
): void {
  const open = [[tree].values()];
  const firsts = [0];
  for (let position = 0; open.length > 0;) {
    const { done, value } = open.at(-1)!.next();
    if (done) {
      open.pop();
      onClose(open.length, position - firsts.pop()!);
    } else if (typeof value === 'object') {
      open.push(value.values());
      firsts.push(position);
    } else {
      onLeaf(value, position++, firsts);
    }
  }
}
