import { GraphsondeError } from '../../core/errors.js';
import type { Resolved } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { shellLine } from '../../core/words.js';
import { listOf, patternOf } from '../../oracle/property-graph.js';
import { checkNames, splitScope, type Catalog } from './catalog.js';
import { parseCondition, type Condition } from './conditions.js';
import { labelsAt, type Counts, type TypeCounts } from './counts.js';
import { ALL_NODES, type Filter, type NodeFilter } from './cypher.js';
import type { NEO4J_OPTIONS, Neo4jSignOptions } from './options.js';

type Options = Resolved<typeof NEO4J_OPTIONS>;

/** The options as a filter, with every name checked. With `through`, its far nodes are those that are shared. */
export function filterOf(options: Options, catalog: Catalog): Filter {
  const { through, excludeLabels = [], excludeTypes = [], signs, weight } = options;
  const labels = listOf(options.label, options.labels);
  const now = Date.now();
  const parse = (given: Options['where'], prefix: string, scopes: readonly string[]): Condition[] =>
    listOf(given).map((text, at) =>
      parseCondition(text, `${prefix}${at}`, (name) => splitScope(name, scopes, catalog), now),
    );
  const where = parse(options.where, 'where', catalog.labels);
  const conditions = parse(options.edgeWhere, 'edgeWhere', catalog.types);
  const { types, value } = signedTypes(listOf(options.types), signs);

  checkNames(catalog, 'label', listOf(labels, excludeLabels, through));
  if (value && 'property' in value)
    checkNames(
      catalog,
      'property',
      [value.property],
      'NO_SIGNS',
      'Say where the signs are with --positive-type and --negative-type, or with --sign-property. ',
    );
  checkNames(catalog, 'type', listOf(types, excludeTypes));
  checkNames(
    catalog,
    'property',
    listOf(
      weight,
      [...where, ...conditions].map(({ property }) => property),
    ),
  );
  if (through !== undefined && [...labels, ...excludeLabels].includes(through))
    throw invalidOption(
      `${through} nodes are what the others share, so they can be neither chosen nor excluded. Remove that label.`,
    );
  const kept = (types.length > 0 || excludeTypes.length === 0 ? types : catalog.types).filter(
    (type) => !excludeTypes.includes(type),
  );
  if (kept.length === 0 && excludeTypes.length > 0)
    throw new GraphsondeError('EMPTY_GRAPH', 'Every type of relationship is excluded. Keep one.');

  const nodes = {
    ...ALL_NODES,
    labels,
    excludedLabels: listOf(excludeLabels, through),
    conditions: where,
  };
  const shared = {
    ...ALL_NODES,
    labels: listOf(through),
    excludedLabels: excludeLabels,
    conditions: where.filter(({ scope }) => scope !== undefined),
  };
  return {
    nodes,
    ...(through !== undefined && { farNodes: shared }),
    types: kept,
    conditions,
    value: weight === undefined ? value : { property: weight },
  };
}

function signedTypes(
  types: string[],
  signs: Neo4jSignOptions | undefined,
): Pick<Filter, 'types' | 'value'> {
  const { property, positiveTypes = [], negativeTypes = [] } = signs ?? {};
  const signTypes = [...new Set(positiveTypes), ...new Set(negativeTypes)];
  if (signTypes.length === 0) return { types, value: signs && { property: property ?? 'sign' } };
  if (property !== undefined || types.length > 0) {
    throw invalidOption(
      'The positive and negative types already select relationships and give their signs. Remove the other types and the sign property.',
    );
  }
  if (positiveTypes.length === 0 || new Set(signTypes).size < signTypes.length) {
    throw invalidOption('Give a positive type, and negative types that differ from it.');
  }
  return { types: signTypes, value: { negativeTypes } };
}

/**
 * Fits a filter to what the relationships join. Without chosen labels, it takes those that they touch.
 * It refuses labels between which none of them can run.
 */
export function fitLabels(filter: Filter, counts: Counts, infers: boolean): Filter {
  const { nodes, farNodes } = filter;
  const mayHold = (
    side: 'from' | 'to',
    type: TypeCounts,
    { labels, excludedLabels }: NodeFilter,
  ): boolean =>
    !excludedLabels.some((label) => type[side][label] === type.count) &&
    (labels.length === 0 || labels.some((label) => Object.hasOwn(type[side], label)));
  const ends = [...counts.types.values()].flatMap((type) =>
    SIDES.filter(
      ([own, far]) =>
        type.count > 0 && mayHold(own, type, nodes) && mayHold(far, type, farNodes ?? nodes),
    ).map(([own]) => labelsAt(own, type, counts)),
  );
  if (ends.length === 0) throw nothingJoined(filter, counts);
  if (!infers || nodes.labels.length > 0 || ends.includes(null)) return filter;
  const labels = listOf(...(ends as string[][])).filter(
    (label) => !nodes.excludedLabels.includes(label),
  );
  return labels.length === 0 || labels.length === counts.labels.size
    ? filter
    : { ...filter, nodes: { ...nodes, labels } };
}

const SIDES = [
  ['from', 'to'],
  ['to', 'from'],
] as const;

function nothingJoined({ nodes: { labels }, farNodes }: Filter, counts: Counts): GraphsondeError {
  const touching = [...counts.types].filter(([, { from, to }]) =>
    labels.some((label) => label in from || label in to),
  );
  const shown = (touching.length > 0 ? touching : [...counts.types]).slice(0, 8);
  const [other] = touching
    .flatMap(([, type]) => SIDES.flatMap(([side]) => labelsAt(side, type, counts) ?? []))
    .filter((label) => !labels.includes(label));
  const fix =
    other === undefined || farNodes
      ? 'Choose labels that they join; info lists them all.'
      : `Add ${shellLine(['--label', other])} for both sides, or ${shellLine(['--through', other])} to link those that share one.`;
  const what = farNodes
    ? `a chosen node to a ${farNodes.labels[0]}`
    : `two ${labels.join(' or ') || 'chosen'} nodes`;
  return new GraphsondeError(
    'EMPTY_GRAPH',
    `No chosen relationship joins ${what}: they run ${shown.map(([name, type]) => patternOf(name, type)).join(', ')}. ${fix}`,
  );
}
