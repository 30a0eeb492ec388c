import { fieldsOf, isObject, type Fields } from '../../io/json.js';
import { BadMessage } from '../events.js';

/** A relationship's change, in the terms that both of Neo4j's producers share. */
export interface RelationshipChange {
  readonly producer: 'neo4j' | 'neo4j-streams';
  readonly id: unknown;
  readonly type: unknown;
  readonly operation: 'create' | 'update' | 'delete';
  readonly ends: readonly [End, End];
  readonly before: Fields;
  readonly after: Fields;
  readonly rank: number | undefined;
  readonly time: unknown;
}

/** A node's update. */
export interface NodeChange {
  readonly id: unknown;
  readonly before: NodeState;
  readonly after: NodeState;
  readonly rank: number | undefined;
}

interface NodeState {
  readonly labels: unknown;
  readonly properties: Fields;
}

interface End {
  readonly id: unknown;
  readonly labels: unknown;
  /** The properties that identify the node. */
  readonly keys: Fields;
}

/** Orders the events of one transaction, up to this many. */
const EVENTS_PER_TRANSACTION = 2 ** 20;

/** The Neo4j connector's change data capture, with or without its outer object. Null for a node that is made or deleted. */
export function fromCapture(outer: Fields): RelationshipChange | NodeChange | null {
  const event = fieldsOf(outer.event ?? outer);
  const state = fieldsOf(event.state);
  if (!['r', 'RELATIONSHIP'].includes(event.eventType as string))
    return nodeChange(event.elementId, state, rankOf(outer.txId, outer.seq));
  const endOf = (end: Fields): End => ({
    id: end.elementId,
    labels: end.labels,
    keys: Object.assign({}, ...Object.values(fieldsOf(end.keys)).flat().map(unwrapAll)) as Fields,
  });
  return {
    producer: 'neo4j',
    id: event.elementId,
    type: event.type,
    operation: operationOf(event.operation),
    ends: [endOf(fieldsOf(event.start)), endOf(fieldsOf(event.end))],
    before: unwrapAll(fieldsOf(state.before).properties),
    after: unwrapAll(fieldsOf(state.after).properties),
    rank: rankOf(outer.txId, outer.seq),
    time: unwrap(fieldsOf(outer.metadata).txCommitTime),
  };
}

/** The older neo4j-streams plugin. */
export function fromStreams(outer: Fields): RelationshipChange | NodeChange | null {
  const meta = fieldsOf(outer.meta);
  const payload = fieldsOf(outer.payload);
  if (payload.type !== 'relationship') return nodeChange(payload.id, payload, undefined);
  const endOf = (end: Fields): End => ({ id: end.id, labels: end.labels, keys: fieldsOf(end.ids) });
  return {
    producer: 'neo4j-streams',
    id: payload.id,
    type: payload.label,
    operation: operationOf(meta.operation),
    ends: [endOf(fieldsOf(payload.start)), endOf(fieldsOf(payload.end))],
    before: fieldsOf(fieldsOf(payload.before).properties),
    after: fieldsOf(fieldsOf(payload.after).properties),
    // Its transaction ids start again with the server, so they give no order.
    rank: undefined,
    time: meta.timestamp,
  };
}

function nodeChange(
  id: unknown,
  { before, after }: Fields,
  rank: number | undefined,
): NodeChange | null {
  const stateOf = ({ labels, properties }: Fields): NodeState => ({
    labels,
    properties: unwrapAll(properties),
  });
  return isObject(before) && isObject(after)
    ? { id, before: stateOf(before), after: stateOf(after), rank }
    : null;
}

function operationOf(word: unknown): RelationshipChange['operation'] {
  const operation = (['create', 'update', 'delete'] as const).find(
    (name) => name[0] === String(word)[0]?.toLowerCase(),
  );
  if (operation && typeof word === 'string') return operation;
  throw new BadMessage('has an unknown operation');
}

function rankOf(transaction: unknown, position: unknown): number | undefined {
  if (transaction === undefined || transaction === null) return undefined;
  return (
    Number(transaction) * EVENTS_PER_TRANSACTION +
    Math.min(Number(position ?? 0), EVENTS_PER_TRANSACTION - 1)
  );
}

/** By default the connector wraps each value, as in {"type": "I64", "I64": -1}. */
function unwrap(value: unknown): unknown {
  if (!isObject(value) || Array.isArray(value)) return value;
  return typeof value.type === 'string'
    ? value[value.type]
    : Object.values(value).find((inner) => inner !== null);
}

function unwrapAll(properties: unknown): Fields {
  return Object.fromEntries(
    Object.entries(fieldsOf(properties)).map(([name, value]) => [name, unwrap(value)]),
  );
}
