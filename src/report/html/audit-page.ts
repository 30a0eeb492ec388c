import type { AuditResult } from '../../testers/audit/audit.js';
import { counted } from '../../testers/words.js';
import { secondaryChecks } from '../audit.js';
import { costOf } from '../text.js';
import { documentOf, html } from './markup.js';
import {
  clusterPanels,
  communityPanels,
  modularityPanel,
  profilePanels,
  signPanels,
} from './panels.js';

/** An audit as one self-contained HTML page. `command` is shown as the way to replay it. */
export function auditPage(
  result: AuditResult,
  { command }: { readonly command?: string } = {},
): string {
  const { reason, estimates, checks, graph, warnings, seed } = result;
  const { communities, profile } = checks;
  const few = estimates.shape === 'few-clusters';
  const structure = communities && [
    modularityPanel(communities),
    communityPanels(communities, few),
  ];
  const panels = [
    few ? [clusterPanels(result), structure] : [structure, clusterPanels(result)],
    signPanels(result),
    profile && profilePanels(profile),
  ];
  const size =
    counted(graph.vertices, 'vertex', 'vertices') +
    (graph.edges === null ? '' : `, ${counted(graph.edges, 'edge')}`);
  return documentOf(
    'graphsonde audit',
    html`<p class="soft">graphsonde audit · ${size}</p>
      <h1>${reason}</h1>
      ${secondaryChecks(result).map((one) => html`<p><span class="soft">${one.check}</span> ${one.reason}</p>`)}
      ${warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
      <div class="grid">${panels}</div>
      <section>
        <h2>Cost, and how to replay it</h2>
        <p>Read ${costOf(result)}, with the seed ${seed}.</p>
        ${command !== undefined && html`<code>${command}</code>`}
      </section>`,
  );
}
