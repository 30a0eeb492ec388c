import type { AroundResult } from '../testers/around/around.js';
import type { AuditResult } from '../testers/audit/audit.js';
import type { ClustersResult } from '../testers/clusters/clusters.js';
import { NO_NATURAL_COUNT } from '../testers/clusters/natural-count.js';
import type { CommunitiesResult } from '../testers/communities/communities.js';
import type { HierarchyResult } from '../testers/hierarchy/hierarchy.js';
import type { RepairResult } from '../testers/membership/repair.js';
import type { WhichResult } from '../testers/membership/which.js';
import type { ProfileResult } from '../testers/profile/profile.js';
import type { TrianglesResult } from '../testers/triangles/triangles.js';
import type { InfoResult } from '../testers/info.js';
import type { BalanceResult } from '../testers/signed/balance.js';
import type { FactionsResult } from '../testers/signed/factions.js';
import { counted, grouped, percent } from '../testers/words.js';
import { auditRows } from './audit.js';
import { clustersRows, hierarchyRows, repairRows, trianglesRows, whichRows } from './clusters.js';
import { aroundRows, communitiesRows } from './communities.js';
import { duration, page, type Row } from './layout.js';
import { hubRows, vitalRows } from './profile.js';
import { signedRows } from './signed.js';

export type AnyResult =
  | AuditResult
  | CommunitiesResult
  | AroundResult
  | ProfileResult
  | ClustersResult
  | TrianglesResult
  | WhichResult
  | RepairResult
  | HierarchyResult
  | BalanceResult
  | FactionsResult
  | InfoResult;

const ANSWERS = { accept: 'Yes.', reject: 'No.', inconclusive: 'Cannot tell.' };

/** A result as the command line prints it, without its warnings. The wording may change. */
export function formatResult(result: AnyResult): string {
  if (result.check === 'info') return page(result.reason, infoRows(result));
  const { verdict, reason, parameters, mode, seed } = result;
  const proved = result.witness !== null && 'tolerance' in parameters && parameters.tolerance === 0;
  const sure =
    mode === 'sampled' && verdict !== 'inconclusive' && !proved
      ? ` at ${percent(parameters.confidence)} confidence`
      : '';
  const query = ['which', 'repair', 'hierarchy', 'audit', 'around', 'profile'].includes(
    result.check,
  );
  // A plain yes or no would mislead where the count itself is arbitrary.
  const plain = query || reason.startsWith(NO_NATURAL_COUNT);
  return page(plain ? reason : `${ANSWERS[verdict]} ${reason}`, [
    ['Verdict', query ? null : `${verdict}${sure}`],
    ...rowsOf(result),
    ['Read', costOf(result)],
    ['Seed', seed],
  ]);
}

function rowsOf(result: Exclude<AnyResult, InfoResult>): Row[] {
  switch (result.check) {
    case 'audit':
      return auditRows(result);
    case 'communities':
      return communitiesRows(result);
    case 'around':
      return aroundRows(result);
    case 'profile':
      return [...vitalRows(result), ...hubRows(result)];
    case 'clusters':
      return clustersRows(result);
    case 'triangles':
      return trianglesRows(result);
    case 'which':
      return whichRows(result);
    case 'repair':
      return repairRows(result);
    case 'hierarchy':
      return hierarchyRows(result);
    case 'balance':
    case 'factions':
      return signedRows(result);
  }
}

export function costOf({ cost, graph, mode }: AnyResult): string {
  if (graph.sketch) {
    return `a sketch with ${percent(graph.sketch.share)} of the ${graph.sketch.kind}, in ${duration(cost.elapsedMs)}`;
  }
  const vertices = counted(graph.vertices, 'vertex', 'vertices');
  const read =
    mode === 'exhaustive' && cost.lookups >= graph.vertices
      ? `the whole graph (${vertices})`
      : `${grouped(cost.lookups)} of ${vertices} (${percent(cost.lookups / graph.vertices)})`;
  const pairs = counted(cost.pairQueries, 'pair');
  const lists = `${read} with ${counted(cost.edgesRead, 'edge end')}`;
  const all =
    cost.pairQueries === 0 ? lists : cost.lookups === 0 ? pairs : `${lists}, and ${pairs}`;
  return `${all}, in ${counted(cost.roundTrips, 'round trip')} and ${duration(cost.elapsedMs)}`;
}

function infoRows({ source }: InfoResult): Row[] {
  const details = Object.entries(source.details).map(([key, value]): Row => {
    const label =
      key[0]!.toUpperCase() +
      key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    if (typeof value === 'boolean') return [label, value ? 'yes' : 'no'];
    return [label, typeof value === 'number' ? grouped(value) : value];
  });
  return [['Source', source.kind], ...details, ['Sampling', source.sampling]];
}
