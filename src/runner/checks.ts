import type { NeighborOracle } from '../oracle/types.js';
import type { AroundResult } from '../testers/around/around.js';
import { aroundCheck } from '../testers/around/definition.js';
import { auditWith, type AuditOptions, type AuditResult } from '../testers/audit/audit.js';
import { auditCheck } from '../testers/audit/definition.js';
import type { ClustersResult } from '../testers/clusters/clusters.js';
import { clustersCheck } from '../testers/clusters/definition.js';
import type { CommunitiesResult } from '../testers/communities/communities.js';
import { communitiesCheck } from '../testers/communities/definition.js';
import type { CheckDefinition } from '../testers/definition.js';
import { driftCheck } from '../testers/drift/definition.js';
import type { DriftResult } from '../testers/drift/drift.js';
import { hierarchyCheck } from '../testers/hierarchy/definition.js';
import type { HierarchyResult } from '../testers/hierarchy/hierarchy.js';
import { infoCheck } from '../testers/info/definition.js';
import type { InfoResult } from '../testers/info/info.js';
import { repairCheck, whichCheck } from '../testers/membership/definition.js';
import type { RepairResult } from '../testers/membership/repair.js';
import type { WhichResult } from '../testers/membership/which.js';
import { profileCheck } from '../testers/profile/definition.js';
import type { ProfileResult } from '../testers/profile/profile.js';
import type { BalanceResult } from '../testers/signed/balance.js';
import { balanceCheck, factionsCheck } from '../testers/signed/definition.js';
import type { FactionsResult } from '../testers/signed/factions.js';
import { trianglesCheck } from '../testers/triangles/definition.js';
import type { TrianglesResult } from '../testers/triangles/triangles.js';

/** Every check but the audit, in the order of the help. The audit runs its parts in this order too. */
export const CHECKS: readonly CheckDefinition[] = [
  communitiesCheck,
  aroundCheck,
  profileCheck,
  driftCheck,
  balanceCheck,
  factionsCheck,
  clustersCheck,
  whichCheck,
  repairCheck,
  hierarchyCheck,
  trianglesCheck,
  infoCheck,
];

export type AnyResult =
  | AuditResult
  | CommunitiesResult
  | AroundResult
  | ProfileResult
  | DriftResult
  | ClustersResult
  | TrianglesResult
  | WhichResult
  | RepairResult
  | HierarchyResult
  | BalanceResult
  | FactionsResult
  | InfoResult;

/** The checks, led by the audit that is made of them. */
export function withAudit(checks: readonly CheckDefinition[]): CheckDefinition[] {
  return [auditCheck(checks), ...checks];
}

/**
 * What shape is the graph in? Looks for communities and for a few large clusters, then runs every check
 * that applies, all under one budget and one cache. The verdict is accept once the shape is known.
 */
export function audit(source: NeighborOracle, options: AuditOptions = {}): Promise<AuditResult> {
  return auditWith(CHECKS, source, options);
}
