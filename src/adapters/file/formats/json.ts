import { messageOf } from '../../../core/errors.js';
import { fieldsOf, parseExactly } from '../../../io/json.js';
import { malformed, splitLines } from '../../../io/lines.js';
import {
  AttributedEdges,
  damaged,
  MAX_NESTING,
  tooDeep,
  wholeText,
  type Parser,
} from './format.js';

/** graphology's serialisation. The node-link form of NetworkX and D3 differs only in its names. */
export const parseGraphJson: Parser = async (chunks, builder, options) => {
  const text = await wholeText(chunks, 'JSON', 250);
  const data = fieldsOf(parseJson(text, (problem) => damaged('JSON', `is not valid (${problem})`)));
  const [nodes = [], links] = [data.nodes, data.edges ?? data.links];
  if (!Array.isArray(nodes) || !Array.isArray(links))
    throw damaged('JSON', 'needs lists of "nodes" and "edges", as graphology writes them');
  const named = (value: unknown, what: string, index: number): string =>
    nameOf(value) ?? raise(damaged('JSON', `has no ${what} at position ${index} of its list`));
  nodes
    .map(fieldsOf)
    .forEach(({ key, id, attributes, ...rest }, index) =>
      builder.addVertex(named(key ?? id, 'node key', index), fieldsOf(attributes ?? rest)),
    );
  const edges = new AttributedEdges(builder, options);
  links.map(fieldsOf).forEach(({ source, target, attributes, ...rest }, index) => {
    edges.add(
      named(source, 'edge source', index),
      named(target, 'edge target', index),
      fieldsOf(attributes ?? rest),
    );
  });
  return edges.finish();
};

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
      const named = (value: unknown): string => nameOf(value) ?? raise(fault());
      if (type === 'node')
        builder.properties.addLabels(builder.addVertex(named(id), fieldsOf(properties)), labels);
      else
        edges.add(named(fieldsOf(start).id), named(fieldsOf(end).id), fieldsOf(properties), label);
    }
  }
  return edges.finish();
};

function parseJson(text: string, fault: (problem: string) => Error): unknown {
  let depth = 0;
  for (let at = 0, quoted = false; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '"') quoted = !quoted;
    else if (!quoted && (character === '}' || character === ']')) depth--;
    else if (!quoted && (character === '{' || character === '[') && ++depth > MAX_NESTING)
      throw tooDeep();
  }
  try {
    // Only integers of 16 digits or more can lose any, and they are worth a slower parser.
    return /[:[,]\s*-?\d{16}/.test(text) ? parseExactly(text) : JSON.parse(text);
  } catch (error) {
    throw fault(messageOf(error).slice(0, 100));
  }
}

function nameOf(value: unknown): string | undefined {
  return ['string', 'number', 'bigint'].includes(typeof value) ? String(value) : undefined;
}

function raise(error: Error): never {
  throw error;
}
