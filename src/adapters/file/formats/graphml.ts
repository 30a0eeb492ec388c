import { AttributedEdges } from './attributed-edges.js';
import type { Parser } from './format.js';
import {
  addElement,
  defaultsOf,
  endsOf,
  readXml,
  typedValue,
  type Declared,
  type OpenElement,
} from './xml.js';

export const parseGraphml: Parser = async (chunks, builder, options) => {
  const edges = new AttributedEdges(builder, options);
  const keys = { node: new Map<string, Declared>(), edge: new Map<string, Declared>() };
  const open: OpenElement[] = [];
  let key: Declared | undefined;
  let graphs = 0;
  await readXml(chunks, 'GraphML', (fault) => ({
    open(name, attributes, parent) {
      if (name === 'key') {
        key = { name: attributes['attr.name'] ?? attributes.id!, type: attributes['attr.type'] };
        for (const kind of ['node', 'edge'] as const)
          if ([kind, 'all'].includes(attributes.for ?? 'all')) keys[kind].set(attributes.id!, key);
      } else if ((name === 'node' || name === 'edge') && parent === 'graph') {
        open.push({ ends: endsOf(name, attributes, fault), attributes: defaultsOf(keys[name]) });
        if (name === 'node') builder.addVertex(attributes.id!);
      } else if (name === 'data') {
        key =
          parent === 'node' || parent === 'edge'
            ? (keys[parent].get(attributes.key!) ?? { name: attributes.key!, type: undefined })
            : undefined;
      } else if (name === 'hyperedge') {
        throw fault('has a hyperedge, which is no pair of vertices,');
      } else if (name === 'graph' && parent === 'graphml' && ++graphs > 1) {
        throw fault('starts a second graph');
      }
    },
    close(name, text, parent) {
      if (name === 'default' && key) key.fallback = typedValue(text, key.type);
      else if (name === 'data' && key && text.trim())
        open.at(-1)!.attributes[key.name] = typedValue(text, key.type);
      else if ((name === 'node' || name === 'edge') && parent === 'graph')
        addElement(open.pop()!, builder, edges);
    },
  }));
  return edges.finish();
};
