import { clusters, resolveClusters } from '../testers/clusters/clusters.js';
import { balance, resolveBalance } from '../testers/signed/balance.js';
import { factions, resolveFactions } from '../testers/signed/factions.js';
import { resolveTriangles, triangles } from '../testers/triangles/triangles.js';

/** The checks that can be watched: those whose verdict is about the graph. */
export const KINDS = {
  clusters: { signed: false, validate: resolveClusters, run: clusters },
  triangles: { signed: false, validate: resolveTriangles, run: triangles },
  balance: { signed: true, validate: resolveBalance, run: balance },
  factions: { signed: true, validate: resolveFactions, run: factions },
};

export interface CheckConfig {
  readonly name: string;
  readonly source: string;
  readonly kind: keyof typeof KINDS;
  readonly everyMs: number;
  readonly options: { readonly timeoutMs: number };
}
