import { panel, shown, type Page, type Row } from '../../core/sections.js';
import { percent } from '../../core/words.js';
import { clustersRows } from '../clusters/report.js';
import { communitiesRows, communityPanels, modularityRows } from '../communities/report.js';
import type { CheckResult } from '../definition.js';
import { treePanels, treeRows } from '../hierarchy/report.js';
import { profilePanels, profileRows } from '../profile/report.js';
import { signPanels } from '../signed/report.js';
import type { AuditResult } from './audit.js';

/** These have rows of their own. Every other check is reported by its reason. */
const IN_FULL = ['communities', 'profile'];

function hubRows({ estimates: { categoryHubs } }: AuditResult): Row[] {
  if (!categoryHubs) return [];
  const { vertices, count, edgeShare } = categoryHubs;
  const names = `${vertices.join(', ')}${count > vertices.length ? ', …' : ''}`;
  return [['Blurred by', `${names} (${percent(edgeShare)} of the edges)`]];
}

function reasonRows({ checks }: AuditResult): Row[] {
  return Object.values<CheckResult>({ ...checks })
    .filter(({ check }) => !IN_FULL.includes(check))
    .map(({ check, reason }) => [check[0]!.toUpperCase() + check.slice(1), reason]);
}

function namingRows({ temporaryNames }: AuditResult): Row[] {
  const hint = 'node ids; --id-property shows your own, and `info` suggests a property';
  return temporaryNames ? [['Names', hint]] : [];
}

export function auditRows(result: AuditResult): Row[] {
  const { communities, profile, hierarchy } = result.checks;
  // Leiden may divide a few large clusters further, and two lists of groups would only confuse.
  const structure =
    result.estimates.shape === 'few-clusters'
      ? [
          ...clustersRows(result).filter(([label]) => label !== 'No edges'),
          ...(hierarchy ? treeRows(hierarchy) : []),
          ...(communities ? modularityRows(communities) : []),
        ]
      : communities
        ? communitiesRows(communities)
        : [];
  return [
    ...hubRows(result),
    ...structure,
    ...(profile ? profileRows(profile) : []),
    ...reasonRows(result),
    ...namingRows(result),
  ];
}

export function auditSections(result: AuditResult): Page {
  const { estimates, parameters, checks } = result;
  const { gaps, collisions } = estimates;
  const few = estimates.shape === 'few-clusters';
  const communities = checks.communities ? communityPanels(checks.communities, few) : [];
  const clusters = shown(
    (gaps.length > 0 || collisions) &&
      panel(
        'Where the graph splits',
        'Each dot below the dashed line is one more cluster. The lower it is, the fewer edges cross that split.',
        { kind: 'gapPlot', gaps, threshold: parameters.gap },
      ),
    collisions &&
      panel(
        'Which walks meet',
        'Random walks were started all over the graph. Those from one cluster meet often, and form a dark square.',
        { kind: 'heatMap', cells: collisions },
      ),
    ...(checks.hierarchy ? treePanels(checks.hierarchy) : []),
  );
  return {
    notes: [...hubRows(result), ...reasonRows(result), ...namingRows(result)],
    panels: [
      ...(few ? [...clusters, ...communities] : [...communities, ...clusters]),
      ...signPanels(checks.balance, checks.factions),
      ...(checks.profile ? profilePanels(checks.profile) : []),
    ],
  };
}
