export { readGraph, type FileOptions } from './adapters/file/read-graph.js';
export { fromGraphology, type GraphologyOptions } from './adapters/graphology.js';
export { fromEdges, type EdgesOptions } from './adapters/memory/from-edges.js';
export type { SignOptions } from './adapters/sign-reader.js';
export { plantedGraph } from './generate/planted.js';
export type { PlantedOptions } from './generate/planted-options.js';
export { signedFamily, type SignedFamilyOptions } from './generate/signed-families.js';
export { GraphsondeError, type ErrorCode } from './oracle/errors.js';
export type { Cost, Progress } from './oracle/meter.js';
export type {
  EdgeSlots,
  Neighborhood,
  Oracle,
  NeighborOracle,
  RequestContext,
  Sign,
  SignedMatrixOracle,
  Slot,
  SlotPair,
  SourceDescription,
  VertexSet,
} from './oracle/types.js';
export { formatResult } from './report/text.js';
export {
  clusters,
  type ClustersOptions,
  type ClustersResult,
} from './testers/clusters/clusters.js';
export { info, type InfoResult } from './testers/info.js';
export type { CheckOptions } from './testers/options.js';
export type { Verdict, Witness } from './testers/result.js';
export { balance, type BalanceOptions, type BalanceResult } from './testers/signed/balance.js';
export { factions, type FactionsOptions, type FactionsResult } from './testers/signed/factions.js';
export type { Estimate } from './testers/statistics.js';
export { dasguptaCost } from './testers/hierarchy/exact-cost.js';
export {
  hierarchy,
  type HierarchyOptions,
  type HierarchyResult,
} from './testers/hierarchy/hierarchy.js';
export { learnClusters, type ClusterOracle } from './testers/membership/cluster-oracle.js';
export type { LearnOptions } from './testers/membership/options.js';
export { repair, type RepairOptions, type RepairResult } from './testers/membership/repair.js';
export type { SavedClusters } from './testers/membership/saved.js';
export { which, type WhichOptions, type WhichResult } from './testers/membership/which.js';
export {
  triangles,
  type TrianglesOptions,
  type TrianglesResult,
} from './testers/triangles/triangles.js';
export { audit, type AuditOptions, type AuditResult } from './testers/audit/audit.js';
export { auditPage } from './report/html/audit-page.js';
export {
  around,
  type AroundOptions,
  type AroundResult,
  type Surrounding,
} from './testers/around/around.js';
export {
  communities,
  type CommunitiesOptions,
  type CommunitiesResult,
  type CommunityExample,
} from './testers/communities/communities.js';
export type { Trait } from './testers/describe.js';
export { profile, type ProfileOptions, type ProfileResult } from './testers/profile/profile.js';
