import { fieldsOf } from '../../../io/json.js';
import { malformed, splitLines } from '../../../io/lines.js';
import { AttributedEdges } from './attributed-edges.js';
import type { Parser } from './format.js';
import { nameIn, parseJson, raise } from './json-text.js';

/** The JSON lines of apoc.export.json. Vertices are named by their node ids. */
export const parseApoc: Parser = async (text, builder, options) => {
  const edges = new AttributedEdges(builder, options);
  let number = 0;
  for await (const lines of splitLines(text)) {
    for (const line of lines) {
      number++;
      if (!line.trim()) continue;
      const fault = (): Error =>
        malformed(number, line, 'is not a node or a relationship as APOC exports them.');
      const { type, id, start, end, properties, labels, label } = fieldsOf(parseJson(line, fault));
      const named = (value: unknown): string => nameIn(value) ?? raise(fault());
      if (type === 'node')
        builder.properties.addLabels(builder.addVertex(named(id), fieldsOf(properties)), labels);
      else
        edges.add(named(fieldsOf(start).id), named(fieldsOf(end).id), fieldsOf(properties), label);
    }
  }
  return edges.finish();
};
