import { scramble } from '../../core/random.js';
import type { SeenGraph } from '../local/seen-graph.js';
import { PLACEMENT } from '../tuning.js';

/** Communities for some of the seen vertices, by their numbers. */
export interface Labelling {
  /** -1, or no entry, where there is none. */
  readonly labels: Int32Array;
  /** 1 where the label needs no vote. */
  readonly firm: Uint8Array;
}

/** The most lookups that placing one vertex takes. */
export const PLACEMENT_LOOKUPS = PLACEMENT.reads.reduce((sum, reads) => sum + reads, 1);

interface Poll {
  readonly votes: Map<number, number>;
  /** Those that have voted, in order. The first `read` of them have had their neighbours vote. */
  readonly voters: Set<number>;
  read: number;
}

/**
 * Extends a labelling to any vertices, by the votes of the labelled ones near each; -1 where there are
 * none. A vertex's answer depends only on the labelling and the graph, so the answers form a partition.
 * The votes end early where they would take the seen graph past `mostRead`.
 */
export async function place(
  graph: SeenGraph,
  { labels, firm }: Labelling,
  vertices: readonly number[],
  mostRead: number,
): Promise<number[]> {
  const polls = new Map<number, Poll>();
  const count = (poll: Poll, voter: number, weight: number): void => {
    if (poll.voters.size === poll.voters.add(voter).size) return;
    const label = labels[voter] ?? -1;
    if (label >= 0)
      poll.votes.set(
        label,
        (poll.votes.get(label) ?? 0) + weight * (firm[voter] ? PLACEMENT.firmVote : 1),
      );
  };
  for (const vertex of vertices) {
    if (firm[vertex] || polls.has(vertex)) continue;
    polls.set(vertex, { votes: new Map(), voters: new Set(), read: 0 });
    count(polls.get(vertex)!, vertex, firm.length > 0 ? 0.5 : 1);
  }
  let open = [...polls.values()];
  for (const [round, reads] of [1, ...PLACEMENT.reads].entries()) {
    const asked = open.map((poll) => [...poll.voters].slice(poll.read, (poll.read += reads)));
    const unread = new Set(asked.flat().filter((vertex) => !graph.isRead(vertex)));
    if (graph.readCount + unread.size > mostRead) break;
    await graph.read(unread);
    open.forEach((poll, at) => {
      for (const vertex of asked[at]!)
        for (const other of graph.strongNeighborsOf(vertex))
          count(poll, other, PLACEMENT.fade ** round);
      poll.read = Math.min(poll.read, poll.voters.size);
    });
    open = open.filter(
      (poll) =>
        poll.voters.size < PLACEMENT.enoughSeen &&
        winnerOf(poll).lead < PLACEMENT.clearLead * PLACEMENT.fade ** round,
    );
  }
  return vertices.map((vertex) =>
    firm[vertex] ? labels[vertex]! : winnerOf(polls.get(vertex)!).label,
  );
}

/** For each seen vertex, the label that most of its neighbours among `voters` have; -1 without any. */
export function majorityLabels(
  graph: SeenGraph,
  voters: readonly (readonly [vertex: number, label: number])[],
): Int32Array {
  // Boyer and Moore's majority vote (1991) needs no table of counts.
  const labels = new Int32Array(graph.size).fill(-1);
  const leads = new Uint32Array(graph.size);
  for (const [vertex, label] of voters) {
    const neighbors = graph.strongNeighborsOf(vertex);
    for (let at = 0; at < neighbors.length; at++) {
      const other = neighbors[at]!;
      if (leads[other] === 0) labels[other] = label;
      leads[other]! += labels[other] === label ? 1 : -1;
    }
  }
  return labels;
}

function winnerOf({ votes }: Poll): { label: number; lead: number } {
  const [first, second] = [...votes].sort(([a, x], [b, y]) => y - x || scramble(a) - scramble(b));
  return { label: first?.[0] ?? -1, lead: (first?.[1] ?? 0) - (second?.[1] ?? 0) };
}
