import { readFileSync, writeFileSync } from 'node:fs';

/** Objects as a Markdown table, with a column for each key that any of them has a value for. */
export function table(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))].filter((column) =>
    rows.some((row) => (row[column] ?? null) !== null),
  );
  const lines = [
    columns,
    columns.map(() => '---'),
    ...rows.map((row) => columns.map((column) => row[column] ?? '')),
  ];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export { grouped as whole } from '../src/core/words.js';
export const percent = (share, digits = 1) => `${(100 * share).toFixed(digits)} %`;

/** Replaces what stands between `<!-- name -->` and the next `<!-- end -->` on a page. */
export function replaceSection(page, name, text) {
  const section = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- end -->)`);
  const before = readFileSync(page, 'utf8');
  if (!section.test(before)) throw new Error(`${page} has no section for ${name}.`);
  writeFileSync(
    page,
    before.replace(section, (_, start, end) => `${start}\n\n${text}\n\n${end}`),
  );
}
