import type { SourceStatus } from '../runner/job.js';
import { counted, durationText, figure, grouped } from '../core/words.js';
import { documentOf, html, type Markup } from '../report/html/markup.js';
import { timePlot } from '../report/html/time-plot.js';
import type { CheckConfig } from './check-config.js';
import type { Entry } from './entry.js';
import { lastRunOn, type MonitorView } from './view.js';

const REFRESH_SECONDS = 15;

const timeOf = ({ time }: Entry): string => `${time.slice(0, 10)} ${time.slice(11, 19)}`;

/** Runs of each check that are listed. Its plots show all that are remembered. */
const LISTED_RUNS = 60;
const MOST_PLOTS = 60;

export function statusPage(view: MonitorView): string {
  const { checks, history, undelivered, configIsCurrent } = view;
  const passing = checks.filter(({ name }) => history.of(name).at(-1)?.state === 'accept').length;
  return documentOf(
    'graphsonde status',
    html`<p class="soft">graphsonde monitor · times in UTC</p>
      <h1>${passing} of ${checks.length} checks pass.</h1>
      ${undelivered > 0 && html`<p class="warning">${counted(undelivered, 'alert waits', 'alerts wait')} for the webhook.</p>`}
      ${!configIsCurrent && html`<p class="warning">The config file was refused at the last reload, so an earlier one still runs. The log says why.</p>`}
      <section>
        <h2>Sources</h2>
        ${[...view.sources].map(([source, status]) => sourceLine(source, lastRunOn(view, source), status))}
      </section>
      ${checks.map((check) => card(check, history.of(check.name)))}`,
    REFRESH_SECONDS,
  );
}

function sourceLine(
  source: string,
  last: Entry | undefined,
  status: SourceStatus | undefined,
): Markup {
  const [style, state] = !last
    ? ['soft', 'waiting']
    : last.outcome === 'error'
      ? ['error', 'failing']
      : ['accept', 'readable'];
  const facts = status && [
    `lag ${counted(status.lag, 'message')}`,
    ...(status.newestEventMs === null
      ? []
      : [`newest event ${durationText(Math.max(0, Date.now() - status.newestEventMs))} ago`]),
    `${grouped(status.badMessages)} of ${grouped(status.messages)} unreadable`,
  ];
  return html`<p>
    ${source}: <span class="${style}">${state}</span>${facts?.map((fact) => ` · ${fact}`)}
  </p>`;
}

/** Those with a rule come first. */
function plotsOf({ rules }: CheckConfig, entries: readonly Entry[]): Markup[] {
  const names = new Set([
    ...Object.keys(rules),
    ...entries.flatMap(({ estimates = {} }) => Object.keys(estimates)),
  ]);
  return [...names].slice(0, MOST_PLOTS).flatMap((name) => {
    const points = entries.flatMap(({ time, outcome, estimates }) => {
      const estimate = estimates?.[name];
      const drawable =
        estimate && [estimate.value, estimate.low, estimate.high].every(Number.isFinite);
      return drawable ? [{ time: Date.parse(time), estimate, marked: outcome === 'reject' }] : [];
    });
    if (points.length === 0) return [];
    const limits = Object.values(rules[name] ?? {});
    return html`<figure>
      <figcaption>
        ${name} <span class="soft">${figure(points.at(-1)!.estimate.value)}</span>
      </figcaption>
      ${timePlot(`${name} over time, with its interval`, points, limits)}
    </figure>`;
  });
}

function card(check: CheckConfig, remembered: readonly Entry[]): Markup {
  const { name, job, source, everyMs } = check;
  const entries = remembered.slice(-LISTED_RUNS);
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
    <div class="plots">${plotsOf(check, remembered)}</div>
    <details>
      <summary>History</summary>
      <table>
        ${rows}
      </table>
    </details>
  </section>`;
}
