import type { AuditResult } from '../../testers/audit/audit.js';
import type { CommunitiesResult } from '../../testers/communities/communities.js';
import type { Description } from '../../testers/describe.js';
import type { ProfileResult } from '../../testers/profile/profile.js';
import { grouped, percent } from '../../testers/words.js';
import { sizeText, traitText } from '../communities.js';
import { hasHubs, hubsCaveat, vitalRows } from '../profile.js';
import { witnessText } from '../signed.js';
import { clusterTree, gapPlot, heatMap, triangleBars } from './charts.js';
import { communityDrawing, modularityBars, sizePlot } from './community-charts.js';
import { degreeBars } from './degree-chart.js';
import { html, type Markup } from './markup.js';

/** False or null where a panel does not apply. */
type Panel = Markup | false | null | undefined;
type Cell = Markup | string;

function panel(title: string, explanation: string, content: Markup): Markup {
  return html`<section>
    <h2>${title}</h2>
    <p class="soft">${explanation}</p>
    ${content}
  </section>`;
}

function table(header: readonly string[], rows: readonly (readonly Cell[])[]): Markup {
  return html`<table>
    ${
      header.length > 0 &&
      html`<tr>
        ${header.map((title) => html`<th>${title}</th>`)}
      </tr>`
    }
    ${rows.map(
      (row) =>
        html`<tr>
          ${row.map((cell) => html`<td>${cell}</td>`)}
        </tr>`,
    )}
  </table>`;
}

function described({ members, traits }: Description): Markup {
  return html`${members.join(', ')}${traits.map((trait) => html`<div class="trait">${traitText(trait)}</div>`)}`;
}

export function modularityPanel({
  estimates: { modularity, chanceModularity, method },
}: CommunitiesResult): Panel {
  const sampled =
    method === 'leiden' ? '' : ' This one is from a sample, which tends to come out low.';
  return (
    modularity &&
    chanceModularity &&
    panel(
      'Modularity against chance',
      `Modularity says how well edges stay inside communities. A sparse random graph has some too, so only the lead over it counts.${sampled}`,
      modularityBars(modularity, chanceModularity),
    )
  );
}

/** With `listed`, the examples are left to another panel. */
export function communityPanels(
  { verdict, estimates }: CommunitiesResult,
  listed: boolean,
): Panel[] {
  const { examples, drawing, mesh, method, found } = estimates;
  if (verdict !== 'accept') return [];
  const drawn = drawing && examples[drawing.example]!;
  const shown =
    drawn && drawing.members.length < drawn.size
      ? `The ${drawing.members.length} best-connected of its`
      : 'All of its';
  return [
    !mesh &&
      found.length > 0 &&
      panel(
        'Sizes and conductance',
        `Each dot is a community${method === 'local' ? ' around a random vertex' : ''}. Its conductance is the share of its edge ends that lead out: lower is tighter. The examples are red.`,
        sizePlot(estimates),
      ),
    drawn &&
      panel(
        mesh ? 'A patch of the mesh' : 'One community',
        `${shown} ${sizeText(drawn)} vertices, and the edges among them.`,
        communityDrawing(drawing),
      ),
    !mesh &&
      !listed &&
      examples.length > 0 &&
      panel(
        'Example communities',
        `${method === 'local' ? 'Large and tight ones among those found' : 'The largest'}, with their best-connected members and what sets them apart.`,
        table(
          ['Vertices', 'Leads out', 'Members'],
          examples.map((example) => [
            sizeText(example),
            percent(example.conductance),
            described(example),
          ]),
        ),
      ),
  ];
}

export function clusterPanels({
  estimates,
  parameters,
  checks: { hierarchy },
}: AuditResult): Panel[] {
  const tree = hierarchy?.verdict === 'accept' && hierarchy.estimates;
  return [
    (estimates.gaps.length > 0 || estimates.collisions) &&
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
    tree &&
      panel(
        'How the clusters hang together',
        'Clusters that share the most edges join first.',
        clusterTree(tree),
      ),
    tree &&
      panel(
        'The clusters',
        'Their best-connected members, and what sets them apart.',
        table(
          ['Cluster', 'Members'],
          tree.descriptions.map((one, at) => [tree.names[at]!, described(one)]),
        ),
      ),
  ];
}

export function profilePanels(result: ProfileResult): Panel[] {
  const { degrees, hubs } = result.estimates;
  const caveat = hubsCaveat(result);
  if (result.verdict !== 'accept') return [];
  return [
    panel(
      'Degrees and vital signs',
      "A long tail to the right means hubs. Clustering is the mean share of a vertex's neighbours that know each other.",
      html`${degreeBars(degrees)}${table(
        [],
        vitalRows(result).map(([label, value]) => [label, value ?? '']),
      )}`,
    ),
    hasHubs(result) &&
      panel(
        'Hubs',
        caveat ? `These are ${caveat}.` : 'The vertices with the most neighbours.',
        table(
          ['Neighbours', 'Vertex'],
          hubs.map(({ vertex, degree }) => [grouped(degree), vertex]),
        ),
      ),
  ];
}

export function signPanels({ checks: { balance, factions } }: AuditResult): Panel[] {
  const witnesses = [balance, factions].flatMap((check) =>
    check?.witness
      ? [
          html`<p>${check.check}</p>
            <code>${witnessText(check.witness)}</code>`,
        ]
      : [],
  );
  return [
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
}
