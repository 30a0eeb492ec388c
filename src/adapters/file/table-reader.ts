import { MISSING } from '../../io/fields.js';
import type { GraphBuilder } from '../../oracle/memory/graph-builder.js';
import { SignReader } from '../../oracle/sign-reader.js';
import type { Details } from './formats/format.js';
import type { TableColumns } from './table-columns.js';

/** Adds the rows of a table of edges to a graph, whatever format they came in. */
export class TableReader {
  rows = 0;

  constructor(
    private readonly columns: TableColumns,
    private readonly builder: GraphBuilder,
  ) {}

  /** Gives what is wrong with the row, if anything is. */
  add(cells: readonly string[]): string | undefined {
    const { builder } = this;
    const { source, target, value, type, middle, sides, nodes, numeric } = this.columns;
    const [from, to] = [cells[source], cells[target]];
    if (!from && !to && nodes && cells[nodes.id]) return this.addNode(cells, nodes);
    if (!from || !to || (numeric && (MISSING.test(from) || MISSING.test(to))))
      return cells.some(Boolean)
        ? `needs a source in column ${source + 1} and a target in column ${target + 1}`
        : undefined;
    this.rows++;
    const ends = sides ? [sides[0] + from, sides[1] + to] : [from, to];
    builder.addEdge(
      ends[0]!,
      ends[1]!,
      value === null ? undefined : cells[value],
      type === null ? undefined : cells[type],
    );
    if (middle) builder.properties.addLabels(builder.addVertex(ends[middle.side]!), middle.label);
    return undefined;
  }

  get details(): Details {
    const { header, source, target, value, sides } = this.columns;
    const column = (index: number): string => header?.[index] || `column ${index + 1}`;
    return {
      sourceColumn: column(source),
      targetColumn: column(target),
      signColumn: this.builder.reader instanceof SignReader ? column(value!) : null,
      bipartite: sides !== null,
      rows: this.rows,
    };
  }

  private addNode(
    cells: readonly string[],
    { id, labels }: NonNullable<TableColumns['nodes']>,
  ): undefined {
    const { header, source } = this.columns;
    const properties = header!
      .slice(0, source)
      .flatMap((name, at) => (at === id || at === labels ? [] : [[name, cells[at]]]));
    this.builder.properties.addLabels(
      this.builder.addVertex(cells[id]!, Object.fromEntries(properties)),
      cells[labels]?.split(':'),
    );
  }
}
