import { GraphsondeError } from '../core/errors.js';
import { choicesIn } from '../core/options.js';
import { binomialShare } from '../core/statistics.js';
import { EdgeCollector, type SimpleGraph } from '../oracle/edge-collector.js';
import { memoryOracle } from '../oracle/memory/memory-oracle.js';
import { NameTable } from '../oracle/memory/names.js';
import { SignTally } from '../oracle/sign-reader.js';
import type {
  Oracle,
  SignDoubt,
  SketchDescription,
  SourceDescription,
  WeightDescription,
} from '../oracle/types.js';
import { valueReaderFor, WeightReader } from '../oracle/weight-reader.js';
import { caveatsOf } from './caveats.js';
import type { Fold } from './fold.js';
import { liveRows, type Doubts } from './live-rows.js';
import { STREAM_OPTIONS } from './options.js';

export interface FoldedGraph {
  readonly graph: SimpleGraph;
  /** The vertices that have an edge now, in an order that does not depend on the log's. */
  readonly names: NameTable;
  readonly unsignedCount: number;
  /** Edges that were to have a weight, and have none. */
  readonly unweightedCount: number;
  readonly signDoubt: SignDoubt | undefined;
  readonly sketch: SketchDescription | undefined;
  readonly doubts: Doubts;
}

/** Bad messages that are spread evenly, below the allowed share, pass for a burst this rarely. */
const BURST_RISK = 0.001;

/** The graph that a fold stands for at this moment. It shares nothing with the fold. */
export function resolve(fold: Fold, tally: SignTally = new SignTally()): FoldedGraph {
  const { table, sketch, partial } = fold.store.whole();
  const { settings } = fold;
  const { rows, doubts } = liveRows(fold, table, partial);
  const { source, target, value } = table.columns;
  const slots = new Int32Array(table.names.count).fill(-1);
  for (const row of rows) slots[source.get(row) - 1] = slots[target.get(row) - 1] = 0;
  const used = [...slots.keys()].filter((number) => slots[number] === 0);
  const names = NameTable.sorted(used.map((number) => table.names.nameOf(number)));
  for (const number of used) slots[number] = names.find(table.names.nameOf(number))!;

  const edges = new EdgeCollector(valueReaderFor(settings)?.rule);
  let [unsignedCount, unweightedCount] = [0, 0];
  for (const row of rows) {
    const [a, b, stored] = [
      slots[source.get(row) - 1]!,
      slots[target.get(row) - 1]!,
      tally.add(value.get(row)),
    ];
    // Values are stored in single precision; rounding restores ratings such as 0.1.
    if (stored !== 0)
      edges.add(a, b, Number.isInteger(stored) ? stored : Number(stored.toPrecision(7)));
    else if (a !== b && settings.signs) unsignedCount++;
    else if (a !== b && Object.is(stored, 0)) unweightedCount++;
  }
  const signDoubt = settings.signs?.neutral === undefined ? tally.doubt : undefined;
  return {
    graph: edges.build(names.count),
    names,
    unsignedCount,
    unweightedCount,
    signDoubt,
    sketch,
    doubts,
  };
}

export function oracleOf(
  fold: Fold,
  topic: string,
  read: 'snapshot' | 'sketch',
  warnings: readonly string[] = [],
): Oracle {
  const { graph, names, unsignedCount, unweightedCount, signDoubt, sketch, doubts } = resolve(fold);
  const weighing = weighingOf(fold, graph.targets.length, unweightedCount);
  const origin = describe(fold, topic, read, names.count, doubts, sketch !== undefined);
  const oracle = memoryOracle(graph, names, {
    ...origin,
    warnings: [...origin.warnings, ...weighing.warnings, ...warnings],
    weights: weighing.weights,
    signDoubt,
    unsignedCount,
  });
  return sketch ? { ...oracle, sketch } : oracle;
}

export function weighingOf(
  { settings }: Fold,
  arcs: number,
  unweightedCount: number,
): { weights?: WeightDescription; warnings: string[] } {
  if (settings.weight === undefined) return { warnings: [] };
  const reader = new WeightReader(settings.weight);
  if (arcs === 0 && unweightedCount > 0) throw reader.noneFound();
  return { weights: { name: reader.name, asked: true }, warnings: reader.missing(unweightedCount) };
}

/** What was read. Refuses a stream that is mostly unreadable or has no edge, before it can pass for an answer. */
export function describe(
  fold: Fold,
  topic: string,
  read: string,
  vertices: number,
  doubts: Doubts,
  sampled: boolean = false,
): Omit<SourceDescription, 'sampling'> {
  const [messages, bad] = [fold.total('messages'), fold.total('bad')];
  const examples = [...fold.positions]
    .sort(([a], [b]) => a - b)
    .flatMap(([, position]) => position.examples)
    .slice(0, 3);
  const report = `${bad} of ${messages} messages could not be read: ${examples.join('; ')}.`;
  const { maxBadShare } = fold.settings;
  const { recent } = fold;
  // A producer that has just gone wrong is a small share of a long topic.
  const lately = binomialShare(recent.bad, recent.messages, BURST_RISK).low > maxBadShare;
  if (lately || bad > maxBadShare * messages) {
    throw new GraphsondeError(
      'KAFKA_BAD_MESSAGES',
      `${report}${lately && recent.messages < messages ? ` Of the last ${recent.messages}, ${recent.bad} could not.` : ''} Mend the producer or the format options, or raise --max-bad-share from ${maxBadShare}.`,
    );
  }
  const caveats = caveatsOf(fold, doubts, sampled);
  if (vertices === 0) {
    throw new GraphsondeError(
      'EMPTY_GRAPH',
      [
        `The topic ${JSON.stringify(topic)} holds no edge, in ${messages} messages. Check its name, the filters and the window.`,
        ...caveats,
      ].join(' '),
    );
  }
  const details = {
    topic,
    read,
    messages,
    badMessages: bad,
    skippedMessages: fold.total('skipped'),
    unmatchedDeletes: doubts.unmatched ?? null,
    ...(fold.seeded && { startedFromRows: fold.seeded.rows }),
    ...(fold.noted('flattened') > 0 && { truncates: 'not seen: flattening drops them' }),
  };
  return {
    kind: 'kafka',
    details,
    choices: choicesIn(STREAM_OPTIONS, fold.settings),
    warnings: [...(bad > 0 ? [report] : []), ...caveats],
  };
}
