/** Objects as a Markdown table, with a column for each key that any of them has a value for. */
export function table(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))].filter((column) =>
    rows.some((row) => row[column] !== undefined),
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
