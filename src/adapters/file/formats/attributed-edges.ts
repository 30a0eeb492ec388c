import { findSignName, findWeightName, plain, signNames } from '../../../io/columns.js';
import { GrowingArray } from '../../../oracle/adjacency.js';
import { typeIn, type GraphBuilder } from '../../../oracle/memory/graph-builder.js';
import { numberIn } from '../../../oracle/sign-reader.js';
import type { FileOptions } from '../options.js';
import type { Details } from './format.js';

type Attributes = Readonly<Record<string, unknown>>;

/** One attribute of all edges so far. Numbers, which nearly all are, take no object each. */
interface Values {
  readonly numbers: GrowingArray<Float64Array>;
  readonly others: Map<number, unknown>;
}

const MOST_NAMES = 1000;

/** Adds edges whose signs or weights are among their attributes. Which one that is shows only when all are seen. */
export class AttributedEdges {
  private readonly ends = new GrowingArray(Uint32Array);
  private readonly types: unknown[] = [];
  /** Every attribute that has been seen, with its values if it may be the one. */
  private readonly attributes = new Map<string, Values | undefined>();
  private rows = 0;

  /** `defaults` are the format's own values for an attribute that some edges have and others omit. */
  constructor(
    private readonly builder: GraphBuilder,
    private readonly options: FileOptions,
    private readonly defaults: Attributes = {},
  ) {}

  add(
    source: string,
    target: string,
    attributes: Attributes,
    type: unknown = this.builder.needsTypes ? typeIn(attributes) : undefined,
  ): void {
    const { builder } = this;
    const row = this.rows++;
    if (!builder.reader) return builder.addEdge(source, target, undefined, type);
    this.ends.push(builder.addVertex(source));
    this.ends.push(builder.addVertex(target));
    if (builder.needsTypes) this.types.push(type);
    for (const [name, value] of Object.entries(attributes)) {
      const values = this.valuesOf(name);
      if (!values) continue;
      while (values.numbers.length < row) values.numbers.push(NaN);
      const number = typeof value === 'string' || typeof value === 'number' ? numberIn(value) : NaN;
      values.numbers.push(number);
      if (Number.isNaN(number)) values.others.set(row, value ?? null);
    }
  }

  finish(): Details {
    const { signs, weight } = this.options;
    const names = [...this.attributes.keys()];
    const signName = signs && this.rows > 0 ? findSignName(signs.column, names) : null;
    const name = weight === undefined ? signName : findWeightName(weight, names);
    const values = name === null ? undefined : this.attributes.get(name);
    const [ends, numbers] = [this.ends.view(), values?.numbers.view()];
    for (let row = 0; 2 * row < ends.length; row++) {
      const number = numbers![row] ?? NaN;
      const other = values!.others.has(row) ? values!.others.get(row) : this.defaults[name!];
      this.builder.link(
        ends[2 * row]!,
        ends[2 * row + 1]!,
        Number.isNaN(number) ? other : number,
        this.types[row],
      );
    }
    return { signColumn: signName, rows: this.rows };
  }

  private valuesOf(name: string): Values | undefined {
    if (!this.attributes.has(name)) {
      const { signs, weight } = this.options;
      const wanted = signNames(weight ?? signs?.column).includes(plain(name));
      if (wanted || this.attributes.size < MOST_NAMES)
        this.attributes.set(
          name,
          wanted ? { numbers: new GrowingArray(Float64Array), others: new Map() } : undefined,
        );
    }
    return this.attributes.get(name);
  }
}
