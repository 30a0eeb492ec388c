import { GraphsondeError } from '../../core/errors.js';
import { EdgeCollector } from '../edge-collector.js';
import type { SignReader } from '../sign-reader.js';
import type { Oracle } from '../types.js';
import { memoryOracle, type Origin } from './memory-oracle.js';
import { NameTable } from './names.js';
import { PropertyTable } from './property-table.js';

/** Collects named edges into an oracle in memory; with signs if it has a reader for them. */
export class GraphBuilder {
  readonly names = new NameTable();
  readonly properties = new PropertyTable();
  private readonly edges: EdgeCollector;
  private signedCount = 0;
  private unsignedCount = 0;

  constructor(private readonly reader?: SignReader) {
    this.edges = new EdgeCollector(reader?.rule);
  }

  addVertex(name: string | number, properties?: Readonly<Record<string, unknown>>): number {
    const vertex = this.names.intern(name);
    if (properties) this.properties.add(vertex, properties);
    return vertex;
  }

  addEdge(source: string | number, target: string | number, sign?: unknown): void {
    const a = this.addVertex(source);
    const b = this.addVertex(target);
    const value = this.reader ? this.reader.valueOf(sign) : 1;
    if (value === 0) {
      if (a !== b) this.unsignedCount++;
      return;
    }
    this.signedCount++;
    this.edges.add(a, b, value);
  }

  finish(origin: Origin): Oracle {
    const { names, unsignedCount, properties } = this;
    this.reader?.refuseAmbiguousZero();
    if (unsignedCount > 0 && this.signedCount === 0) {
      throw new GraphsondeError(
        'NO_SIGNS',
        'No edge has a sign. Give each a third value such as 1 or -1, or say where it is with --sign-column.',
      );
    }
    return memoryOracle(this.edges.build(names.count), names, {
      ...origin,
      unsignedCount,
      ...(!properties.isEmpty && { properties }),
    });
  }
}
