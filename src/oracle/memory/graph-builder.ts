import { GraphsondeError, offerInstead } from '../../core/errors.js';
import { choicesIn, pickOptions } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { positionOf } from '../adjacency.js';
import { EdgeCollector } from '../edge-collector.js';
import {
  isShaped,
  SHAPING_OPTIONS,
  shapingDetails,
  SHARED_COUNT,
  type Shaping,
  type ShapingOptions,
} from '../shaping.js';
import { neutralQuestion, SIGN_OPTIONS, type SignOptions } from '../sign-reader.js';
import type { Oracle } from '../types.js';
import { valueReaderFor, WeightReader, type ValueReader } from '../weight-reader.js';
import { memoryOracle, type Origin } from './memory-oracle.js';
import { NameTable, type Names } from './names.js';
import { PropertyTable } from './property-table.js';
import { shapeGraph } from './shape.js';

/** Collects named edges into an oracle in memory, with the signs, weights and shaping that the options ask for. */
export class GraphBuilder {
  readonly names = new NameTable();
  readonly properties = new PropertyTable();
  /** Set if edges have signs or weights. */
  readonly reader: ValueReader | undefined;
  private readonly shaping: Shaping;
  private readonly choices: Record<string, string>;
  private readonly edges: EdgeCollector;
  private readonly types = new Set<string>();
  private valuedCount = 0;
  /** Edges whose value is missing, and those whose value is zero. */
  private blankCount = 0;
  private zeroCount = 0;

  constructor(options: ShapingOptions & { readonly signs?: SignOptions | undefined }) {
    this.shaping = pickOptions(SHAPING_OPTIONS, options);
    this.choices = choicesIn(
      { ...SHAPING_OPTIONS, ...SIGN_OPTIONS },
      { ...options, ...options.signs },
    );
    this.reader = valueReaderFor(options);
    this.edges = new EdgeCollector(this.reader?.rule);
  }

  /** Whether `addEdge` must be given types. */
  get needsTypes(): boolean {
    return !!this.shaping.excludeTypes?.length;
  }

  addVertex(name: string | number, properties?: Readonly<Record<string, unknown>>): number {
    const vertex = this.names.intern(name);
    if (properties) this.properties.add(vertex, properties);
    return vertex;
  }

  addEdge(
    source: string | number,
    target: string | number,
    stored?: unknown,
    type?: unknown,
  ): void {
    this.link(this.addVertex(source), this.addVertex(target), stored, type);
  }

  /** Like `addEdge`, for vertices that `addVertex` has numbered. */
  link(a: number, b: number, stored?: unknown, type?: unknown): void {
    if (type !== undefined && this.needsTypes) {
      this.types.add(String(type));
      if (this.shaping.excludeTypes!.includes(String(type))) return;
    }

    const value = this.reader ? this.reader.valueOf(stored) : 1;
    if (value !== 0) {
      this.valuedCount++;
      this.edges.add(a, b, value);
    } else if (a !== b) {
      if (Object.is(value, 0)) this.blankCount++;
      else this.zeroCount++;
    }
  }

  finish(origin: Origin): Oracle {
    const { properties, shaping } = this;
    this.checkTypes();
    const values = this.aboutValues();
    const whole = this.edges.build(this.names.count);
    const warnings = [...(origin.warnings ?? []), ...(values.warnings ?? [])];
    const common = {
      ...origin,
      ...values,
      canExclude: true,
      choices: this.choices,
      warnings,
      details: { ...origin.details, ...shapingDetails(shaping) },
    };
    if (!isShaped({ ...shaping, weight: undefined }))
      return memoryOracle(whole, this.names, {
        ...common,
        ...(!properties.isEmpty && { properties }),
      });
    const { graph, origins, warnings: more } = shapeGraph(whole, this.names, properties, shaping);
    const names: Names = {
      count: origins.length,
      nameOf: (vertex) => this.names.nameOf(origins[vertex]!),
      find: (name) => {
        const vertex = positionOf(origins, this.names.find(name) ?? -1);
        return vertex < 0 ? null : vertex;
      },
    };
    return memoryOracle(graph, names, {
      ...common,
      warnings: [...warnings, ...more],
      ...(shaping.through !== undefined && { weights: SHARED_COUNT }),
      ...(!properties.isEmpty && {
        properties: {
          valuesOf: (slots, asked) =>
            properties.valuesOf(
              slots.map((slot) => origins[slot] ?? -1),
              asked,
            ),
        },
      }),
    });
  }

  private checkTypes(): void {
    const unknown = this.shaping.excludeTypes?.find((type) => !this.types.has(type));
    if (unknown === undefined) return;
    const fix =
      this.types.size > 0
        ? offerInstead(unknown, [...this.types])
        : 'Types come from a column or an attribute named type or label.';
    throw invalidOption(`No edge has the type ${JSON.stringify(unknown)}. ${fix}`);
  }

  private aboutValues(): Partial<Origin> {
    const { reader, valuedCount } = this;
    const unsignedCount = this.blankCount + this.zeroCount;
    if (reader instanceof WeightReader) {
      if (valuedCount === 0) throw reader.noneFound();
      return {
        weights: { name: reader.name, asked: true },
        warnings: reader.missing(this.blankCount),
      };
    }
    if (reader?.doubt === 'zero-one') throw neutralQuestion(reader.doubt);
    if (unsignedCount > 0 && valuedCount === 0) {
      throw new GraphsondeError(
        'NO_SIGNS',
        'No edge has a sign. Give each a third value such as 1 or -1, or say where it is with --sign-column.',
      );
    }
    return { unsignedCount, signDoubt: reader?.doubt };
  }
}

/** The attribute or column that holds an edge's type. */
const TYPE_NAME = /^:?(type|label|kind|(rel(ation(ship)?)?|edge)[_ ]?type|relation(ship)?)$/i;

/** An edge's type, from its attributes. Gephi's "type" only says whether it is directed. */
export function typeIn(attributes: Readonly<Record<string, unknown>>): unknown {
  return Object.entries(attributes).find(
    ([name, value]) => TYPE_NAME.test(name) && !/^(un)?directed$/i.test(String(value)),
  )?.[1];
}
