import { detached } from '../../../oracle/memory/names.js';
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

export const parseGexf: Parser = async (chunks, builder, options) => {
  // Gephi leaves out a weight of 1, which is the format's default.
  const edges = new AttributedEdges(builder, options, { weight: 1 });
  const declared = { node: new Map<string, Declared>(), edge: new Map<string, Declared>() };
  const open: OpenElement[] = [];
  let declaring = declared.node;
  let attribute: Declared | undefined;
  await readXml(chunks, 'GEXF', (fault) => ({
    open(name, attributes, parent) {
      const element = open.at(-1);
      if (name === 'attributes') {
        declaring = attributes.class === 'edge' ? declared.edge : declared.node;
      } else if (name === 'attribute') {
        declaring.set(
          attributes.id!,
          (attribute = { name: attributes.title || attributes.id!, type: attributes.type }),
        );
      } else if ((name === 'node' || name === 'edge') && parent === `${name}s`) {
        const own = defaultsOf(declared[name]);
        for (const key of ['label', 'kind', 'weight'])
          if (attributes[key]) own[key] = detached(attributes[key]);
        open.push({ ends: endsOf(name, attributes, fault), attributes: own });
        if (name === 'node') builder.addVertex(attributes.id!);
      } else if (name === 'attvalue' && element && attributes.value !== undefined) {
        const id = attributes.for ?? attributes.id!;
        const known = declared[element.ends.length === 1 ? 'node' : 'edge'].get(id);
        element.attributes[known?.name ?? id] = typedValue(attributes.value, known?.type);
      } else if (parent === 'node' && element) {
        Object.assign(element.attributes, looksOf(name, attributes));
      }
    },
    close(name, text, parent) {
      if (name === 'default' && attribute) attribute.fallback = typedValue(text, attribute.type);
      else if ((name === 'node' || name === 'edge') && parent === `${name}s`)
        addElement(open.pop()!, builder, edges);
    },
  }));
  return edges.finish();
};

/** Gephi users often mark their groups by colour alone. */
function looksOf(
  name: string,
  { r, g, b, a, hex, value, x, y }: Readonly<Record<string, string>>,
): Record<string, unknown> {
  if (name === 'color')
    return { color: hex ?? (a ? `rgba(${r},${g},${b},${a})` : `rgb(${r},${g},${b})`) };
  if (name === 'position') return { x: Number(x), y: Number(y) };
  return name === 'size' ? { size: Number(value) } : name === 'shape' ? { shape: value } : {};
}
