import { GraphsondeError } from '../../../core/errors.js';
import { invalidOption } from '../../../core/validate.js';
import { arcBetween, GrowingArray } from '../../../oracle/adjacency.js';
import type { GraphBuilder } from '../../../oracle/memory/graph-builder.js';
import type { Details, ParserOptions } from './format.js';

/** Without signs or weights, a matrix that is fuller than this says little. */
const DENSE = 0.9;

/** The entries of a matrix that are not zero. They are held until it shows whether each edge stands in it twice. */
export class Entries {
  private readonly offsets = new GrowingArray(Uint32Array);
  private readonly columns = new GrowingArray(Uint32Array);
  private readonly values = new GrowingArray(Float64Array);

  constructor(private readonly options: ParserOptions) {
    if (options.signs?.column !== undefined)
      throw invalidOption("A matrix's signs are its entries. Remove --sign-column.");
    this.offsets.push(0);
  }

  get rowCount(): number {
    return this.offsets.length - 1;
  }

  addRow(entries: readonly number[]): void {
    entries.forEach((entry, column) => {
      if (entry === 0) return;
      this.columns.push(column);
      this.values.push(entry);
    });
    this.offsets.push(this.columns.length);
  }

  addTo(
    builder: GraphBuilder,
    rowNames: readonly string[],
    columnNames: readonly string[],
  ): Details {
    if (
      [rowNames, columnNames].some(
        (names) => new Set(names).size < names.length || names.includes(''),
      )
    )
      throw new GraphsondeError(
        'FILE_MALFORMED',
        'The matrix has a row or a column with no name, or with that of another. Give each its own.',
      );
    const [rows, columns] = [rowNames, columnNames].map((names) =>
      names.map((name) => builder.addVertex(name)),
    ) as [number[], number[]];
    const matrix = { offsets: this.offsets.view(), targets: this.columns.view() };
    const values = this.values.view();
    const [rowOfVertex, columnOfVertex] = [rows, columns].map(
      (vertices) => new Map(vertices.map((vertex, at) => [vertex, at])),
    );
    const eachEntry = (visit: (a: number, b: number, value: number) => void): void => {
      for (let row = 0; row < this.rowCount; row++)
        for (let at = matrix.offsets[row]!; at < matrix.offsets[row + 1]!; at++)
          visit(rows[row]!, columns[matrix.targets[at]!]!, values[at]!);
    };
    let [symmetric, count] = [true, 0];
    eachEntry((a, b, value) => {
      const mirror =
        rowOfVertex!.has(b) && columnOfVertex!.has(a)
          ? values[arcBetween(matrix, rowOfVertex!.get(b)!, columnOfVertex!.get(a)!)]
          : undefined;
      symmetric &&= Math.abs(value - (mirror ?? 0)) <= 1e-9 * Math.abs(value);
    });
    eachEntry((a, b, value) => {
      if (symmetric ? a >= b : a === b) return;
      count++;
      builder.link(a, b, value);
    });
    if (
      !builder.reader &&
      values.length > DENSE * rows.length * columns.length &&
      values.some((value) => !Number.isInteger(value))
    )
      this.options.warn(
        'Every entry of the matrix but 0 is an edge, so nearly all vertices are linked. Its values count only with --weight weight, or as signs.',
      );
    return { symmetric, rows: count };
  }
}
