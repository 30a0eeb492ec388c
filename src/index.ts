export { fromEdges, type EdgesOptions, type Name } from './adapters/edges.js';
export type { FileOptions } from './adapters/file/options.js';
export { readGraph } from './adapters/file/read-graph.js';
export { fromGraphology, type GraphologyOptions } from './adapters/graphology.js';
export { GraphsondeError, type ErrorCode } from './core/errors.js';
export type { Tree } from './core/sections.js';
export type { Estimate } from './core/statistics.js';
export type { PlantedOptions } from './generate/planted-options.js';
export { plantedGraph } from './generate/planted.js';
export { signedFamily, type SignedFamilyOptions } from './generate/signed-families.js';
export type { Column } from './io/columns.js';
export type { FileInput } from './io/bytes.js';
export type { Cost, Progress } from './oracle/meter.js';
export type { SignOptions } from './oracle/sign-reader.js';
export type { ShapingOptions } from './oracle/shaping.js';
export type { MergeRule } from './oracle/signs.js';
export type {
  EdgeSlots,
  GraphSchema,
  SignDoubt,
  WeightDescription,
  Neighborhood,
  NeighborOracle,
  Oracle,
  PropertyValue,
  RequestContext,
  Sign,
  SignedMatrixOracle,
  SketchDescription,
  Slot,
  SlotPair,
  SourceDescription,
  VertexSet,
} from './oracle/types.js';
export { auditPage } from './report/html/page.js';
export { formatResult } from './report/text.js';
export { audit, type AnyResult } from './runner/checks.js';
export {
  around,
  type AroundEstimates,
  type AroundOptions,
  type AroundResult,
  type Surrounding,
} from './testers/around/around.js';
export type {
  AuditChecks,
  AuditEstimates,
  AuditOptions,
  AuditResult,
} from './testers/audit/audit.js';
export type { CategoryHubs } from './testers/audit/category-hubs.js';
export type { Shape } from './testers/audit/shape.js';
export {
  clusters,
  type ClustersEstimates,
  type ClustersResult,
} from './testers/clusters/clusters.js';
export type { ClustersOptions } from './testers/clusters/options.js';
export {
  communities,
  type CommunitiesEstimates,
  type CommunitiesOptions,
  type CommunitiesResult,
} from './testers/communities/communities.js';
export type { CommunityDrawing, CommunityExample } from './testers/communities/examples.js';
export type { Description, Trait } from './testers/describe.js';
export type { Baseline } from './testers/drift/baseline.js';
export { drift, type DriftEstimates, type DriftResult } from './testers/drift/drift.js';
export type { Moved, NewHub } from './testers/drift/moved.js';
export type { DriftOptions, KeptBaseline, OnBaseline } from './testers/drift/options.js';
export { dasguptaCost } from './testers/hierarchy/exact-cost.js';
export {
  hierarchy,
  type HierarchyEstimates,
  type HierarchyOptions,
  type HierarchyResult,
} from './testers/hierarchy/hierarchy.js';
export { info, type InfoResult } from './testers/info/info.js';
export {
  learnClusters,
  type ClusterOracle,
  type Pair,
} from './testers/membership/cluster-oracle.js';
export type { Motif } from './testers/membership/model.js';
export type { LearnOptions, WhichOptions } from './testers/membership/options.js';
export {
  repair,
  type RepairEstimates,
  type RepairOptions,
  type RepairResult,
} from './testers/membership/repair.js';
export type { SavedClusters } from './testers/membership/saved.js';
export { which, type WhichEstimates, type WhichResult } from './testers/membership/which.js';
export type { CheckOptions } from './testers/options.js';
export {
  profile,
  type ProfileEstimates,
  type ProfileOptions,
  type ProfileResult,
} from './testers/profile/profile.js';
export type { CycleWitness, EdgesWitness, Result, Verdict, Witness } from './testers/result.js';
export {
  balance,
  type BalanceEstimates,
  type BalanceOptions,
  type BalanceResult,
  type StrictBalanceResult,
} from './testers/signed/balance.js';
export type { SignedEstimates, SignedSource } from './testers/signed/check.js';
export {
  factions,
  type FactionsEstimates,
  type FactionsOptions,
  type FactionsResult,
} from './testers/signed/factions.js';
export type { SignedOptions } from './testers/signed/question.js';
export {
  triangles,
  type TriangleLevel,
  type TrianglesOptions,
  type TrianglesResult,
} from './testers/triangles/triangles.js';
export type { VertexName } from './testers/vertex-names.js';
