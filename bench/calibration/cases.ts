import { auditCases } from './audit.js';
import { clusterCases } from './clusters.js';
import { aroundCases, communityCases, profileCases } from './communities.js';
import { driftCases } from './drift.js';
import { hierarchyCases } from './hierarchy.js';
import { labelCases } from './labels.js';
import { repairCases, whichCases } from './membership.js';
import { realClusterCases, realTriangleCases } from './real-walks.js';
import { completeCases, observedCases } from './signed.js';
import { triangleCases } from './triangles.js';

const SUITES = {
  communities: communityCases,
  around: aroundCases,
  profile: profileCases,
  drift: driftCases,
  clusters: [...clusterCases, ...realClusterCases],
  triangles: [...triangleCases, ...realTriangleCases],
  which: whichCases,
  labels: labelCases,
  repair: repairCases,
  hierarchy: hierarchyCases,
  audit: auditCases,
  complete: completeCases,
  observed: observedCases,
};
export const cases = Object.entries(SUITES).flatMap(([suite, all]) =>
  all.map((one) => ({ ...one, suite, title: `${suite}: ${one.name}` })),
);
