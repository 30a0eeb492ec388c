import { durationText, grouped } from '../core/words.js';
import { documentOf, html, type Markup } from '../report/html/markup.js';
import type { CheckConfig } from './config.js';
import type { Entry } from './entry.js';
import type { History } from './history.js';

const REFRESH_SECONDS = 15;

const timeOf = ({ time }: Entry): string => `${time.slice(0, 10)} ${time.slice(11, 19)}`;

export function statusPage(checks: readonly CheckConfig[], history: History): string {
  const states = checks.map(({ name }) => history.of(name).at(-1)?.state);
  const passing = states.filter((state) => state === 'accept').length;
  return documentOf(
    'graphsonde status',
    html`<p class="soft">graphsonde monitor · times in UTC</p>
      <h1>${passing} of ${checks.length} checks pass.</h1>
      ${checks.map((check) => card(check, history.of(check.name)))}`,
    REFRESH_SECONDS,
  );
}

function card({ name, job, source, everyMs }: CheckConfig, entries: readonly Entry[]): Markup {
  const last = entries.at(-1);
  const rows = entries.toReversed().map(
    (entry) =>
      html`<tr>
        <td>${timeOf(entry)}</td>
        <td class="${entry.outcome}">${entry.outcome}</td>
        <td>${entry.reason}</td>
      </tr>`,
  );
  const read =
    last?.cost &&
    ` · read ${grouped(last.cost.lookups + last.cost.pairQueries)} in ${durationText(last.cost.elapsedMs)}`;
  return html`<section>
    <h2>${name}: <span class="${last?.state}">${last?.state ?? 'waiting'}</span></h2>
    <p>${last?.reason}</p>
    ${last?.warnings?.map((warning) => html`<p class="warning">${warning}</p>`)}
    <div class="strip">
      ${entries.map((entry) => html`<span class="${entry.outcome}" title="${timeOf(entry)} ${entry.outcome}"></span>`)}
    </div>
    <p class="soft">
      ${job.check} on ${source}, every
      ${durationText(everyMs)}${last && ` · last at ${timeOf(last)}`}${read}
    </p>
    <details>
      <summary>History</summary>
      <table>
        ${rows}
      </table>
    </details>
  </section>`;
}
