import { GraphsondeError } from '../../../core/errors.js';
import type { GraphBuilder } from '../../../oracle/memory/graph-builder.js';
import { detached } from '../../../oracle/memory/names.js';
import type { AttributedEdges } from './attributed-edges.js';
import { damaged, MAX_NESTING, tooDeep } from './format.js';

/** What to do at each element. Names come without their prefix. */
export interface XmlHandlers {
  open(
    name: string,
    attributes: Readonly<Record<string, string>>,
    parent: string | undefined,
  ): void;
  /** `text` is the element's own, if it holds no other element. */
  close(name: string, text: string, parent: string | undefined): void;
}

/** Streams XML through its handlers. `fault` makes the error for a problem at the current line. */
export async function readXml(
  chunks: AsyncIterable<string>,
  format: string,
  handlersOf: (fault: (problem: string) => GraphsondeError) => XmlHandlers,
): Promise<void> {
  const parser = new (await import('saxes')).SaxesParser({ xmlns: false });
  const fault = (problem: string): GraphsondeError =>
    damaged(format, `${problem} on line ${parser.line}`);
  const handlers = handlersOf(fault);
  const open: string[] = [];
  let [text, started] = ['', false];
  parser.on('error', ({ message }) => {
    throw fault(`is not well-formed XML (${message.replace(/^[\d:]+ |\.$/g, '').slice(0, 100)})`);
  });
  parser.on('doctype', (declared) => {
    if (declared.includes('<!ENTITY'))
      throw new GraphsondeError(
        'FILE_FORMAT',
        'The file declares XML entities, which are never expanded. Write their text out in full.',
      );
  });
  parser.on('opentag', ({ name, attributes }) => {
    const local = name.slice(name.indexOf(':') + 1);
    handlers.open(local, attributes, open.at(-1));
    if (open.push(local) > MAX_NESTING) throw tooDeep();
    text = '';
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('closetag', () => {
    handlers.close(open.pop()!, text, open.at(-1));
    text = '';
  });
  for await (const chunk of chunks) {
    // A declaration must come first, but editors put blank lines before it.
    const content: string = started ? chunk : chunk.trimStart();
    started ||= content !== '';
    parser.write(content);
  }
  if (open.length > 0) throw damaged(format, 'is cut short');
  parser.close();
}

/** A declared attribute of nodes or edges. */
export interface Declared {
  readonly name: string;
  readonly type: string | undefined;
  fallback?: unknown;
}

/** A node or an edge whose element is still open. */
export interface OpenElement {
  readonly ends: readonly string[];
  readonly attributes: Record<string, unknown>;
}

export function typedValue(text: string, type: string | undefined): unknown {
  if (type === 'boolean') return /^\s*(true|1)\s*$/i.test(text);
  if (type?.startsWith('list'))
    return text
      .replace(/^\[|\]$/g, '')
      .split(/[|,;]/)
      .map(detached);
  return /^(int|integer|float|double)$/.test(type ?? '') &&
    text.trim() !== '' &&
    !Number.isNaN(Number(text))
    ? Number(text)
    : detached(text);
}

export function defaultsOf(declared: ReadonlyMap<string, Declared>): Record<string, unknown> {
  const defaults: Record<string, unknown> = Object.create(null);
  for (const { name, fallback } of declared.values())
    if (fallback !== undefined) defaults[name] = fallback;
  return defaults;
}

/** A node's id, or an edge's source and target. */
export function endsOf(
  element: string,
  attributes: Readonly<Record<string, string>>,
  fault: (problem: string) => Error,
): string[] {
  return (element === 'node' ? ['id'] : ['source', 'target']).map((name) => {
    if (attributes[name]) return attributes[name];
    throw fault(`has ${element === 'node' ? 'a node without an' : 'an edge without a'} ${name}`);
  });
}

export function addElement(
  { ends: [source, target], attributes }: OpenElement,
  builder: GraphBuilder,
  edges: AttributedEdges,
): void {
  if (target === undefined) builder.addVertex(source!, attributes);
  else edges.add(source!, target, attributes);
}
