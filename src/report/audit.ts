import type { AuditResult } from '../testers/audit/audit.js';
import { clustersRows, treeRows } from './clusters.js';
import { communitiesRows, modularityRows } from './communities.js';
import type { Row } from './layout.js';
import { hubRows, vitalRows } from './profile.js';

/** The checks of an audit that are reported by their reason alone. */
export function secondaryChecks({ checks }: AuditResult): { check: string; reason: string }[] {
  return [checks.balance, checks.factions, checks.hierarchy, checks.triangles].flatMap((check) => {
    if (!check) return [];
    const name = check.check[0]!.toUpperCase() + check.check.slice(1);
    return [{ check: name, reason: check.reason }];
  });
}

export function auditRows(result: AuditResult): Row[] {
  const { communities, profile, hierarchy } = result.checks;
  const few = result.estimates.shape === 'few-clusters';
  // Leiden may divide a few large clusters further, and two lists of groups would only confuse.
  const structure = few
    ? [
        ...clustersRows(result).filter(([label]) => label !== 'No edges'),
        ...(hierarchy ? treeRows(hierarchy) : []),
        ...(communities ? modularityRows(communities) : []),
      ]
    : communities
      ? communitiesRows(communities)
      : [];
  return [
    ...structure,
    ...(profile ? [...vitalRows(profile), ...hubRows(profile)] : []),
    ...secondaryChecks(result).map(({ check, reason }): Row => [check, reason]),
  ];
}
