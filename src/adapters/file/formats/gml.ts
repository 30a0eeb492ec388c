import { wholeText } from '../../../io/text.js';
import { AttributedEdges } from './attributed-edges.js';
import { damaged, lineAt, MAX_NESTING, tooDeep, type Parser } from './format.js';

const TOKEN = /#[^\r\n]*|"[^"]*"?|[[\]]|[^\s[\]"]+/g;

/** Graph Modelling Language. Vertices are named by their `id`. */
export const parseGml: Parser = async (chunks, builder, options) => {
  const text = await wholeText(chunks, 'GML', 250);
  const edges = new AttributedEdges(builder, options);
  const open: { key: string; fields: Record<string, string> }[] = [];
  let key: string | undefined;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const fault = (problem: string): Error =>
      damaged('GML', `${problem} on line ${lineAt(text, index)}`);
    if (token[0] === '#') continue;
    if (token === ']') {
      const list = open.pop();
      if (!list || key !== undefined) throw fault('has a misplaced ]');
      if (open.length !== 1) continue;
      const { id, source, target, ...attributes } = list.fields;
      if (list.key === 'node' && id !== undefined) builder.addVertex(id, attributes);
      else if (list.key === 'edge' && source !== undefined && target !== undefined)
        edges.add(source, target, attributes);
      else if (list.key === 'node' || list.key === 'edge')
        throw fault(`ends an incomplete ${list.key}`);
    } else if (key === undefined) {
      if (!/^[a-z_]/i.test(token)) throw fault('has a value where a key belongs');
      key = token.toLowerCase();
    } else {
      if (token === '[' && open.push({ key, fields: {} }) > MAX_NESTING) throw tooDeep();
      if (token !== '[' && open.length > 0)
        open.at(-1)!.fields[key] = token[0] === '"' ? token.slice(1, -1) : token;
      key = undefined;
    }
  }
  if (open.length > 0) throw damaged('GML', 'is cut short');
  return edges.finish();
};
