import type { AuditResult } from '../../testers/audit/audit.js';
import { counted } from '../../testers/words.js';
import { witnessText } from '../signed.js';
import { costOf } from '../text.js';
import { clusterTree, gapPlot, heatMap, triangleBars } from './charts.js';
import { documentOf, html, type Markup } from './markup.js';

function panel(title: string, explanation: string, content: Markup | false): Markup {
  return html`<section>
    <h2>${title}</h2>
    <p class="soft">${explanation}</p>
    ${content}
  </section>`;
}

/** An audit as one self-contained HTML page. `command` is shown as the way to replay it. */
export function auditPage(
  result: AuditResult,
  { command }: { readonly command?: string } = {},
): string {
  const { reason, estimates, parameters, checks, graph, warnings, seed } = result;
  const { hierarchy, balance, factions } = checks;
  const witnesses = [balance, factions].flatMap((check) =>
    check?.witness
      ? [
          html`<p>${check.check}</p>
            <code>${witnessText(check.witness)}</code>`,
        ]
      : [],
  );
  const panels = [
    (estimates.gaps.length > 0 || estimates.shape === 'one-mass') &&
      panel(
        'Where the graph splits',
        'Each dot below the dashed line is one more cluster. The lower it is, the fewer edges cross that split.',
        gapPlot(estimates.gaps, parameters.gap),
      ),
    estimates.collisions &&
      panel(
        'Which walks meet',
        'Random walks were started all over the graph. Those from one cluster meet often, and form a dark square.',
        heatMap(estimates.collisions),
      ),
    hierarchy?.verdict === 'accept' &&
      panel(
        'How the clusters hang together',
        'Clusters that share the most edges join first.',
        clusterTree(hierarchy.estimates),
      ),
    balance?.estimates.triangleTypes &&
      panel(
        'Triangles by their signs',
        'Those with one or three hostile ties are unbalanced. Grey is what chance would give.',
        triangleBars(balance.estimates),
      ),
    witnesses.length > 0 &&
      panel(
        'Witnesses',
        'No division into camps can satisfy these edges. Look them up to check.',
        html`${witnesses}`,
      ),
  ];
  const size =
    counted(graph.vertices, 'vertex', 'vertices') +
    (graph.edges === null ? '' : `, ${counted(graph.edges, 'edge')}`);
  return documentOf(
    'graphsonde audit',
    html`<p class="soft">graphsonde audit · ${size}</p>
      <h1>${reason}</h1>
      ${Object.values(checks).map((check) => html`<p>${check.reason}</p>`)}
      ${warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
      <div class="grid">${panels}</div>
      <section>
        <h2>Cost, and how to replay it</h2>
        <p>Read ${costOf(result)}, with the seed ${seed}.</p>
        ${command !== undefined && html`<code>${command}</code>`}
      </section>`,
  );
}
