import { offerInstead } from '../../core/errors.js';
import { invalidOption } from '../../core/validate.js';
import { LABEL, propertyValues, textsOf, unknownProperty } from '../properties.js';
import type { PropertyValue, Slot } from '../types.js';

/** One value, or a list of several, for each vertex that has any. */
type Column = (string | string[] | undefined)[];

/** The properties in which other tools keep what kind of thing a vertex is. */
const LABEL_PROPERTIES = ['labels', 'label', 'type', 'kind', 'Label', 'Type', 'bipartite'];

/** The labels and properties of the vertices of a graph in memory. */
export class PropertyTable {
  /** The properties to give where none are asked for. */
  defaults: readonly string[] = [];
  private readonly columns = new Map<string, Column>();
  private readonly labels: Column = [];

  get isEmpty(): boolean {
    return this.columns.size === 0 && this.labels.length === 0;
  }

  add(vertex: number, properties: Readonly<Record<string, unknown>>): void {
    for (const [name, stored] of Object.entries(properties)) {
      if (!this.columns.has(name)) this.columns.set(name, []);
      store(this.columns.get(name)!, vertex, stored);
    }
  }

  addLabels(vertex: number, labels: unknown): void {
    store(this.labels, vertex, [this.labels[vertex], labels].flat());
  }

  /** The vertices with a label, or with that value of a property that holds labels. There must be some. */
  withLabel(label: string): Set<number> {
    const found = new Set<number>();
    const known = new Set<string>();
    for (const column of [
      this.labels,
      ...LABEL_PROPERTIES.map((name) => this.columns.get(name) ?? []),
    ]) {
      column.forEach((stored = [], vertex) => {
        for (const one of [stored].flat()) {
          if (one === label) found.add(vertex);
          known.add(one);
        }
      });
    }
    if (found.size > 0) return found;
    const fix =
      known.size > 0
        ? offerInstead(label, [...known])
        : 'Labels come from a property named label or type, or for an edge list from --vertex-table; --through also takes the name of a column.';
    throw invalidOption(`No vertex has the label ${JSON.stringify(label)}. ${fix}`);
  }

  valuesOf(slots: readonly Slot[], asked: readonly string[]): PropertyValue[][] {
    const unknown = asked.find((name) => !this.columns.has(name));
    if (unknown !== undefined) throw unknownProperty(unknown, [...this.columns.keys()]);
    const names = asked.length > 0 ? asked : this.defaults;
    return slots.map((slot) => [
      ...propertyValues(LABEL, this.labels[slot]),
      ...names.flatMap((name) => propertyValues(name, this.columns.get(name)![slot])),
    ]);
  }
}

function store(column: Column, vertex: number, stored: unknown): void {
  const texts = textsOf(stored);
  if (texts.length > 0) column[vertex] = texts.length === 1 ? texts[0] : texts;
}
