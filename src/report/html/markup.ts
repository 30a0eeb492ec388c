import { printable } from '../layout.js';

/** Text that is already HTML. Everything else that goes into `html` is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | null | undefined | false | readonly Part[];

export function html(strings: TemplateStringsArray, ...parts: readonly Part[]): Markup {
  return new Markup(
    strings.reduce((text, string, index) => text + render(parts[index - 1]) + string),
  );
}

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (part === null || part === undefined || part === false) return '';
  if (typeof part === 'object') return part.map(render).join('');
  return printable(String(part))
    .replace(/(?<=\d) %/g, '\u00a0%')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const STYLE = new Markup(`<style>
:root { color-scheme: light dark; --ink: #1d2733; --soft: #5a6878; --line: #d9dfe6; --paper: #fff; --wash: #f3f5f8;
  --main: #1f66b3; --accept: #1b7a43; --reject: #b4322a; --inconclusive: #8f6400; --error: #6b4fa8; }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e9ef; --soft: #9fadbc; --line: #39434f; --paper: #161b22; --wash: #1f2630;
  --main: #6db1ff; --accept: #5cc989; --reject: #ff8a80; --inconclusive: #e3b341; --error: #c0a6ff; } }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 2rem 1.25rem; max-width: 64rem; font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); overflow-wrap: anywhere; }
h1 { font-size: clamp(1.35rem, 4vw, 2rem); line-height: 1.25; margin: .25rem 0 .75rem; }
h2 { font-size: 1.1rem; margin: 0 0 .4rem; }
p { margin: .4rem 0; }
.soft { color: var(--soft); font-size: .9rem; }
.grid { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 22rem), 1fr)); gap: 1rem; margin: 1.25rem 0; }
section { border: 1px solid var(--line); border-radius: .5rem; padding: 1rem; min-width: 0; }
body > section { margin: 1rem 0; }
svg { display: block; width: 100%; height: auto; margin-top: .5rem; font-size: 12px; }
svg text { fill: var(--soft); }
svg .name { fill: var(--ink); stroke: var(--paper); stroke-width: 3; paint-order: stroke; }
.trait { color: var(--main); }
code { display: block; padding: .6rem .8rem; background: var(--wash); border-radius: .35rem; font-size: .85rem; }
table { border-collapse: collapse; width: 100%; font-size: .9rem; }
th, td { text-align: left; vertical-align: top; padding: .25rem .6rem .25rem 0; border-top: 1px solid var(--line); }
th, td:not(:last-child) { overflow-wrap: normal; }
.warning { border-left: .25rem solid var(--inconclusive); padding-left: .75rem; }
.accept { color: var(--accept); } .reject { color: var(--reject); } .inconclusive { color: var(--inconclusive); } .error { color: var(--error); }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 13.5rem), 1fr)); gap: .75rem 1.25rem; margin: .75rem 0; }
figure { margin: 0; font-size: .85rem; }
.strip { display: flex; gap: 2px; margin: .6rem 0; } .strip span { flex: 1; max-width: .7rem; height: 1.4rem; background: currentColor; border-radius: 2px; }
</style>`);

/** One self-contained page. It runs no script and loads nothing, and its policy says so. */
export function documentOf(title: string, body: Markup, refreshSeconds?: number): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'"
        />
        ${refreshSeconds !== undefined && html`<meta http-equiv="refresh" content="${refreshSeconds}" />`}
        <title>${title}</title>
        ${STYLE}
      </head>
      <body>
        ${body}
      </body>
    </html>`.text;
}
