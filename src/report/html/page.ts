import type { Block, Blocks, Cell, Panel } from '../../core/sections.js';
import { counted } from '../../core/words.js';
import { CHECKS, withAudit, type AnyResult } from '../../runner/checks.js';
import { named } from '../../runner/registry.js';
import type { CheckDefinition, CheckResult } from '../../testers/definition.js';
import { costOf } from '../text.js';
import { changePlot } from './change-plot.js';
import { dendrogram, gapPlot, heatMap, shareBars } from './charts.js';
import { modularityBars, networkDrawing, sizePlot } from './community-charts.js';
import { degreeBars } from './degree-chart.js';
import { documentOf, html, type Markup } from './markup.js';

const BLOCKS: { readonly [Kind in keyof Blocks]: (data: Blocks[Kind]) => Markup } = {
  table: tableOf,
  code: ({ label, text }) =>
    html`<p>${label}</p>
      <code>${text}</code>`,
  gapPlot,
  heatMap,
  dendrogram,
  shareBars,
  changePlot,
  modularityBars,
  sizePlot,
  network: networkDrawing,
  degreeBars,
};

/** An audit as one self-contained HTML page. `command` is shown as the way to replay it. */
export function auditPage(
  result: Extract<AnyResult, { check: 'audit' }>,
  { command }: { readonly command?: string } = {},
): string {
  return htmlReport(named(withAudit(CHECKS), result.check), result, command);
}

export function htmlReport(
  check: CheckDefinition,
  result: CheckResult,
  command: string | undefined,
): string {
  const { reason, graph, warnings, seed } = result;
  const { notes = [], panels = [] } = check.page?.(result) ?? {};
  const size =
    (graph.verticesEstimated ? 'about ' : '') +
    counted(graph.vertices, 'vertex', 'vertices') +
    (graph.edges === null ? '' : `, ${counted(graph.edges, 'edge')}`) +
    (graph.weight === undefined ? '' : `, weighted by ${graph.weight}`);
  return documentOf(
    `graphsonde ${check.name}`,
    html`<p class="soft">graphsonde ${check.name} · ${size}</p>
      <h1>${reason}</h1>
      ${notes.map(([label, text]) => html`<p><span class="soft">${label}</span> ${text}</p>`)}
      ${warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
      <div class="grid">${panels.map(panelOf)}</div>
      <section>
        <h2>Cost, and how to replay it</h2>
        <p>Read ${costOf(result)}, with the seed ${seed}.</p>
        ${command !== undefined && html`<code>${command}</code>`}
      </section>`,
  );
}

function panelOf({ title, explanation, blocks }: Panel): Markup {
  return html`<section>
    <h2>${title}</h2>
    <p class="soft">${explanation}</p>
    ${blocks.map(blockOf)}
  </section>`;
}

function blockOf<Kind extends keyof Blocks>(block: Block<Kind>): Markup {
  return BLOCKS[block.kind](block);
}

function tableOf({ header, rows }: Blocks['table']): Markup {
  const row = (cells: readonly Markup[]): Markup =>
    html`<tr>
      ${cells}
    </tr>`;
  const cell = (one: Cell): Markup =>
    typeof one === 'string'
      ? html`<td>${one}</td>`
      : html`<td>
          ${one.text}${one.notes.map((note) => html`<div class="trait">${note}</div>`)}
        </td>`;
  return html`<table>
    ${header.length > 0 && row(header.map((title) => html`<th>${title}</th>`))}
    ${rows.map((cells) => row(cells.map(cell)))}
  </table>`;
}
