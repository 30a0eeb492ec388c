import { GraphsondeError } from '../../../core/errors.js';
import { abridged } from '../../../core/words.js';
import { isHeader } from '../../../io/columns.js';
import { isNumber } from '../../../io/fields.js';
import { fieldsOf, isObject, type Fields } from '../../../io/json.js';
import { malformed, splitLines } from '../../../io/lines.js';
import { wholeText } from '../../../io/text.js';
import { damaged, type Parser } from './format.js';
import { parseJson } from './json-text.js';
import { nodeLinkIn, readNodeLink } from './node-link.js';
import { readRecords } from './records.js';

/** A graph as lists of nodes and edges, or a table of edges in any of the ways that pandas writes one. */
export const parseGraphJson: Parser = async (chunks, builder, options) => {
  const text = await wholeText(chunks, 'JSON', 250);
  const data = parseJson(text, (problem) => damaged('JSON', `is not valid (${problem})`));
  const graph = nodeLinkIn(fieldsOf(data));
  if (graph) return readNodeLink(graph, builder, options);
  const table: ReturnType<typeof tableIn> = Array.isArray(data)
    ? { records: data }
    : tableIn(fieldsOf(data));
  if (!table)
    throw new GraphsondeError(
      'FILE_FORMAT',
      `The JSON file is no graph and no table of edges. It needs lists of "nodes" and "edges", or a list of records. It has: ${abridged(Object.keys(fieldsOf(data)), ', ') || 'no fields'}.`,
    );
  return readRecords([table.records], builder, options, table.header);
};

/** A record on each line. */
export const parseJsonLines: Parser = (text, builder, options) => {
  async function* records(): AsyncGenerator<unknown[]> {
    let number = 0;
    for await (const lines of splitLines(text)) {
      yield lines.flatMap((line) => {
        number++;
        return line.trim()
          ? [
              parseJson(line, () =>
                malformed(number, line, 'is not a JSON record like the lines before it.'),
              ),
            ]
          : [];
      });
    }
  }
  return readRecords(records(), builder, options);
};

/** By pandas's names: split, table, columns and index. Or the one list of records under any name. */
function tableIn(
  data: Fields,
): { records: readonly unknown[]; header?: readonly string[] } | undefined {
  if (Array.isArray(data.data) && Array.isArray(data.columns))
    return { records: data.data, header: data.columns.map(String) };
  const [names, values] = [Object.keys(data), Object.values(data)];
  const lists = values.filter((value) => Array.isArray(value) && isObject(value[0]));
  if (lists.length === 1) return { records: lists[0] as unknown[] };
  if (values.length < 2 || !values.every(isObject)) return undefined;
  const keys = Object.keys(values[0]!);
  if (
    !values.every(
      (value) =>
        Object.keys(value).length === keys.length &&
        keys.every((key) => key in value && !isObject(value[key])),
    )
  )
    return undefined;
  if (!keys.every(isNumber) && names.every(isNumber)) return { records: values };
  // Lists of one length under the names of vertices would be their neighbours.
  if (values.some(Array.isArray) && !isHeader(names, [])) return undefined;
  return { header: names, records: keys.map((key) => values.map((column) => column[key])) };
}
