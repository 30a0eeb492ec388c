import { isHeader } from '../../io/columns.js';
import { BLANKS, splitFields } from '../../io/fields.js';
import type { Fields } from '../../io/json.js';
import { BadMessage } from '../events.js';

/**
 * One line of an edge list as a record: by position from 1, and under the usual names. Null for a
 * header, a comment or a blank line. Unless `declared`, only a line that cannot be mere words passes.
 */
export function parseDelimited(text: string, declared: boolean): Fields | null {
  const line = text.trim();
  if (line === '' || /^[#%]+(\s|$)/.test(line)) return null;
  const delimiter = ['\t', ';', ',', '|'].find((candidate) => line.includes(candidate)) ?? BLANKS;
  const cells = splitFields(line, delimiter);
  if (!Array.isArray(cells)) throw new BadMessage('has a misplaced quote');
  const [source = '', target = '', sign = '', fourth = ''] = cells;
  const numbered = /^\d+$/.test(source) && /^\d+$/.test(target);
  if (!numbered && isHeader(cells, [])) return null;
  const signed =
    delimiter !== BLANKS &&
    /^([-+]|[-+]?\d+([.,]\d+)?)$/.test(sign) &&
    !/[\s{[]/.test(source + target);
  if (!declared && !numbered && !signed) {
    throw new BadMessage('is not JSON; if it is delimited text, say so with --format delimited');
  }
  const record: Record<string, unknown> = {
    source,
    target,
    sign,
    op: /^[a-z]+$/i.test(fourth) ? fourth : undefined,
  };
  cells.forEach((cell, index) => (record[index + 1] = cell));
  return record;
}
