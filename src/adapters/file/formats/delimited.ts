import { detectLayout } from '../layout.js';
import { RowReader } from '../row-reader.js';
import { sampleLines } from '../sample.js';
import { isAdjacency, isMultiline, readAdjacency } from './adjacency.js';
import { hasAttributeDictionaries, readAttributeLines } from './attribute-lines.js';
import { judgeRaggedRows, refuseOtherLayouts } from './foreign.js';
import type { Parser } from './format.js';
import { isDenseMarket, isMatrix, readDenseMarket, readMatrix } from './matrix.js';

/** Lines of cells: an edge on each, as in CSV, SNAP, KONECT and Matrix Market; or else a matrix, or lists of neighbours. */
export const parseDelimited: Parser = async (text, builder, options) => {
  const [sample, lines] = await sampleLines(text, options);
  const { format, sourceColumn, targetColumn, warn } = options;
  const detects = format === undefined && sourceColumn === undefined && targetColumn === undefined;
  if (isDenseMarket(sample))
    return { format: 'matrix', ...(await readDenseMarket(sample, lines, builder, options)) };
  if (
    hasAttributeDictionaries(sample) &&
    format !== 'adjacency' &&
    sourceColumn === undefined &&
    !isMultiline(sample)
  )
    return readAttributeLines(lines, builder, options);
  if (format === 'matrix' || (detects && isMatrix(sample)))
    return { format: 'matrix', ...(await readMatrix(sample, lines, builder, options)) };
  if (detects) refuseOtherLayouts(sample);
  if (format === 'adjacency' || (detects && isAdjacency(sample, options)))
    return { format: 'adjacency', ...(await readAdjacency(sample, lines, builder, options)) };
  if (detects && options.header === undefined) judgeRaggedRows(sample, warn);
  const reader = new RowReader(detectLayout(sample, options), options.comments, builder);
  for await (const batch of lines) reader.read(batch);
  return reader.finish(warn);
};
