export { readEdgeList, type EdgeListOptions } from './adapters/file/edge-list.js';
export { fromGraphology } from './adapters/graphology.js';
export { fromEdges } from './adapters/memory/memory-oracle.js';
export { plantedGraph } from './generate/planted.js';
export type { PlantedOptions } from './generate/planted-options.js';
export { GraphsondeError, type ErrorCode } from './oracle/errors.js';
export type { Cost, Progress } from './oracle/meter.js';
export type {
  Neighborhood,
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
export type { Verdict } from './testers/result.js';
export type { Estimate } from './testers/statistics.js';
