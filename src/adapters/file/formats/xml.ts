import type { GraphConstructor } from 'graphology-types';
import { GraphsondeError, messageOf } from '../../../core/errors.js';
import {
  AttributedEdges,
  damaged,
  lineAt,
  MAX_NESTING,
  tooDeep,
  wholeText,
  type Parser,
} from './format.js';

/** The parsers build a whole DOM, which takes some thirty times the text. */
const MOST_MEGABYTES = 50;
const MARKUP =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(\/?)([^\s<>/!?]+)(?:[^<>"']|"[^"<]*"|'[^'<]*')*>/g;

export const parseGraphml = parserFor(
  'GraphML',
  async () => (await import('graphology-graphml')).parse,
);
export const parseGexf = parserFor('GEXF', async () => (await import('graphology-gexf')).parse);

type Parse = (
  Graph: GraphConstructor,
  source: string,
  options: { addMissingNodes: boolean },
) => InstanceType<GraphConstructor>;

function parserFor(format: string, load: () => Promise<unknown>): Parser {
  return async (chunks, builder, options) => {
    const text = await wholeText(chunks, format, MOST_MEGABYTES);
    checkShape(text, format);
    const [parse, { default: Graph }] = await Promise.all([
      load() as Promise<Parse>,
      import('graphology'),
    ]);
    let graph: ReturnType<Parse>;
    try {
      graph = parse(Graph as unknown as GraphConstructor, text, { addMissingNodes: true });
    } catch (error) {
      throw damaged(format, `could not be read (${messageOf(error).slice(0, 200)})`);
    }
    const edges = new AttributedEdges(builder, options);
    graph.forEachNode((node, attributes) => void builder.addVertex(node, attributes));
    graph.forEachEdge((_, attributes, source, target) => edges.add(source, target, attributes));
    return edges.finish();
  };
}

/** The XML parser forgives a file that is cut short, and gives part of the graph without a word. */
function checkShape(text: string, format: string): void {
  if (text.includes('<!ENTITY')) {
    throw new GraphsondeError(
      'FILE_FORMAT',
      'The file declares XML entities, which are never expanded. Write their text out in full.',
    );
  }
  const open: string[] = [];
  for (const { 0: tag, 1: closing, 2: name, index } of text.matchAll(MARKUP)) {
    if (name === undefined || tag.endsWith('/>')) continue;
    if (!closing && open.push(name) > MAX_NESTING) throw tooDeep();
    if (closing && open.pop() !== name)
      throw damaged(format, `has a misplaced tag on line ${lineAt(text, index)}`);
  }
  if (open.length > 0) throw damaged(format, 'is cut short');
}
