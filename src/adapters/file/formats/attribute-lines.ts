// networkx's default edge list: two names, and a Python dictionary.
import { malformed } from '../../../io/lines.js';
import type { GraphBuilder } from '../../../oracle/memory/graph-builder.js';
import type { FileOptions } from '../options.js';
import { eachLine, isCommentLike, type Sample } from '../sample.js';
import { AttributedEdges } from './attributed-edges.js';
import type { Details } from './format.js';

const NAME = String.raw`(\([^()]*\)|\S+?)`;
const LINE = new RegExp(String.raw`^\s*${NAME}[ \t,;]${NAME}[ \t,;](\{.*\})\s*$`);
const ENTRY = /(['"])(.*?)\1: (?:np\.\w+\()?(?:(['"])(.*?)\3|([^,{}()[\]]+))/g;

export function hasAttributeDictionaries({ rows }: Sample): boolean {
  return rows.length > 0 && rows.every(({ text }) => /^[^{]+[ \t,;]\{('.*)?\}\s*$/.test(text));
}

export async function readAttributeLines(
  lines: AsyncIterable<string[]>,
  builder: GraphBuilder,
  options: FileOptions,
): Promise<Details> {
  const edges = new AttributedEdges(builder, options);
  const wanted = builder.reader !== undefined || builder.needsTypes;
  await eachLine(lines, (line, number) => {
    if (!line.trim() || (options.comments !== false && isCommentLike(line) && !line.endsWith('}')))
      return;
    const cells = line.slice(0, line.indexOf('{')).split(line.includes('\t') ? '\t' : ',');
    const [, source, target, dictionary] =
      cells.length === 3 && !cells[2]
        ? ['', cells[0], cells[1], line.slice(line.indexOf('{'))]
        : (LINE.exec(line) ?? []);
    if (!source || !target)
      throw malformed(
        number,
        line,
        "needs two names and a dictionary. If names hold spaces, write the file with delimiter='\\t'.",
      );
    edges.add(source, target, wanted ? attributesIn(dictionary!) : {});
  });
  return edges.finish();
}

export function attributesIn(dictionary: string): Record<string, string> {
  return Object.fromEntries(
    [...dictionary.matchAll(ENTRY)].map(([, , name, , quoted, bare]) => [
      name,
      quoted ?? bare!.trim(),
    ]),
  );
}
