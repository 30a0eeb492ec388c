import type { VertexSet } from '../oracle/types.js';

/** A graph for an adapter to store. Edges are directed, and may be loops or repeats. */
export interface ContractGraph {
  readonly vertices: readonly string[];
  readonly edges: readonly {
    readonly source: string;
    readonly target: string;
    readonly sign?: number;
  }[];
}

/** Stores a graph and opens an oracle on it. Its `close` is called afterwards, if it has one. */
export type OracleFactory<Oracle> = (graph: ContractGraph) => Oracle | Promise<Oracle>;

/** One test, for any runner: `for (const { name, run } of cases) test(name, run)`. */
export interface ContractCase {
  readonly name: string;
  readonly run: () => Promise<void>;
}

export function contractCases<Oracle extends VertexSet>(
  graph: ContractGraph,
  open: OracleFactory<Oracle>,
  checks: Record<string, (oracle: Oracle) => Promise<void>>,
): ContractCase[] {
  return Object.entries(checks).map(([name, check]) => ({
    name,
    run: async () => {
      const oracle = await open(graph);
      try {
        await check(oracle);
      } finally {
        await (oracle as { close?: () => unknown }).close?.();
      }
    },
  }));
}

export function allSlots({ slotCount }: VertexSet): number[] {
  return Array.from({ length: slotCount }, (_, slot) => slot);
}

/** Names that a careless adapter would merge, misquote or mistake for something else. */
export const AWKWARD_NAMES: readonly string[] = [
  '7',
  '007',
  '9007199254740992',
  '9007199254740993',
  'a b',
  'say "hi", `x`',
  'x#y',
  'Zoë 東京',
];
