import { listOf } from '../../oracle/property-graph.js';
import { valueReaderFor, type ValueReader } from '../../oracle/weight-reader.js';
import { BadMessage, note, type Decoded, type Notes } from '../events.js';
import type { StreamSettings } from '../options.js';
import type { NodeChange, RelationshipChange } from './neo4j-events.js';
import { getter, nameOf, timeOf, valueIn, type Getter } from './values.js';

/** Reads Neo4j's change events by the same choices as the database itself. */
export class Neo4jInterpreter {
  private readonly reader: ValueReader | undefined;
  private readonly labels: readonly string[];
  private readonly idProperties: readonly string[];
  private readonly signTypes: readonly string[];
  private readonly signIn: Getter;

  constructor(private readonly settings: StreamSettings) {
    const { fields, signs } = settings;
    this.reader = valueReaderFor(settings);
    this.labels = listOf(settings.label, settings.labels);
    this.idProperties = listOf(settings.idProperty);
    this.signTypes = [...(signs?.positiveTypes ?? []), ...(signs?.negativeTypes ?? [])];
    this.signIn = getter(settings.weight ?? fields?.sign ?? 'sign');
  }

  interpret(change: RelationshipChange | NodeChange | null, notes: Notes): Decoded {
    if (!change) return 'skip';
    if (change.rank !== undefined) note(notes, 'ranked');
    return 'ends' in change ? this.fromRelationship(change, notes) : this.fromNode(change, notes);
  }

  private fromNode({ id, before, after, rank }: NodeChange, notes: Notes): Decoded {
    const [was, is] = [this.isLabelled(before.labels), this.isLabelled(after.labels)];
    const renamed = this.idProperties
      .map((property) =>
        [before, after].map(
          ({ properties }) => properties[property] ?? properties[property.replace(/^[^.]*\./, '')],
        ),
      )
      .some(([old, now]) => old !== undefined && old !== now);
    if (renamed && was && is) note(notes, 'renamed');
    const node = nameOf(id);
    if (
      was === is ||
      node === undefined ||
      !Array.isArray(before.labels) ||
      !Array.isArray(after.labels)
    )
      return 'skip';
    if (is) note(notes, 'labelGained');
    return { kind: 'label', node, labelled: is, rank };
  }

  private fromRelationship(change: RelationshipChange, notes: Notes): Decoded {
    const { types = this.signTypes, signs, windowMs } = this.settings;
    const named = this.idProperties.length > 0;
    const type = String(change.type);
    const labelled = change.ends.every(({ labels }) => this.isLabelled(labels));
    const deleted = change.operation === 'delete';
    if (types.length > 0 && !types.includes(type)) return 'skip';
    if (!labelled && !deleted) {
      note(notes, 'unlabelled');
      return 'skip';
    }
    const nodes = change.ends.map((end) => nameOf(end.id)) as [string, string];
    const [source, target] = named ? change.ends.map((end) => this.keyOf(end)) : nodes;
    const id = nameOf(change.id);
    // A node that has lost its label has lost its keys too.
    const blind = source === undefined || target === undefined;
    if (blind && !(deleted && id !== undefined))
      throw new BadMessage(
        named ? 'has an end without the id property among its keys' : 'has an end without an id',
      );
    const sign =
      this.signTypes.length > 0 ? !signs?.negativeTypes?.includes(type) : this.signIn(change.after);
    // An update may hold only what changed. Without a sign before or after, the sign did not.
    if (
      this.reader &&
      change.operation === 'update' &&
      (sign ?? this.signIn(change.before) ?? null) === null
    )
      return 'skip';
    return {
      kind: 'edge',
      id,
      identity: id === undefined ? 'ends' : change.producer,
      source: blind ? undefined : source,
      target: blind ? undefined : target,
      value: deleted ? NaN : valueIn(sign, this.reader),
      time: windowMs ? timeOf(change.time) : undefined,
      rank: change.rank,
      nodes: named && this.labels.length > 0 && nodes.every(Boolean) ? nodes : undefined,
      outside: !labelled,
    };
  }

  private isLabelled(labels: unknown): boolean {
    return this.labels.length === 0 || hasAny(labels, this.labels);
  }

  /** An end's name, by the first id property that fits it. */
  private keyOf({ labels, keys }: RelationshipChange['ends'][number]): string | undefined {
    for (const property of this.idProperties) {
      const [label = '', key = ''] = property.split(/\.(.*)/s);
      const scoped = hasAny(labels, [label]) ? nameOf(keys[key]) : undefined;
      const name = nameOf(keys[property]) ?? (scoped && `${label}:${scoped}`);
      if (name !== undefined) return name;
    }
    return undefined;
  }
}

function hasAny(labels: unknown, wanted: readonly string[]): boolean {
  return Array.isArray(labels) && wanted.some((label) => labels.includes(label));
}
