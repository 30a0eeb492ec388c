import { GraphsondeError } from '../../core/errors.js';
import { GrowingArray } from '../adjacency.js';

/** The two-way map between vertices' numbers and their names. */
export interface Names {
  readonly count: number;
  nameOf(vertex: number): string;
  find(name: string): number | null;
}

/** V8's Map holds no more than 2^24 entries. */
export const MAX_NAMED_VERTICES = 16_000_000;

/**
 * Names that are plain integers skip the Map, which is several times slower, as long as the array
 * that replaces it would have no more than this many cells for each name.
 */
const CELLS_PER_NAME = 16;
const INTEGER_LIMIT = 2 ** 30;
/** What a Map entry and a string's header take in V8. */
const TEXT_OVERHEAD_BYTES = 72;

/** Numbers names in order of first appearance. Names are exact text: `007` is not `7`. */
export class NameTable implements Names {
  private readonly names: (string | number)[] = [];
  private readonly byText = new Map<string | number, number>();
  /** One more than the vertex of each integer name; 0 where it is unused. */
  private byInteger = new Uint32Array(1024);
  private characters = 0;

  /** The same names in an order that does not depend on how they arrived: integers, then texts. */
  static sorted(names: Iterable<string>): NameTable {
    const integers = new GrowingArray(Uint32Array);
    const texts: string[] = [];
    for (const name of names) {
      const integer = plainInteger(name, INTEGER_LIMIT);
      if (integer === null) texts.push(name);
      else integers.push(integer);
    }
    const table = new NameTable();
    for (const integer of integers.view().sort()) table.add(integer);
    for (const text of texts.sort()) table.add(text);
    return table;
  }

  get count(): number {
    return this.names.length;
  }

  /** An estimate of the memory that the table takes. */
  get bytes(): number {
    return (
      8 * this.count +
      this.byInteger.byteLength +
      TEXT_OVERHEAD_BYTES * this.byText.size +
      this.characters
    );
  }

  all(): string[] {
    return this.names.map(String);
  }

  nameOf(vertex: number): string {
    return String(this.names[vertex]);
  }

  find(name: string): number | null {
    return this.findKey(plainInteger(name, INTEGER_LIMIT) ?? name);
  }

  /** A number must be a whole one below `INTEGER_LIMIT`, and stands for its digits. */
  intern(name: string | number): number {
    if (typeof name === 'number') return this.findKey(name) ?? this.add(name);
    const key = plainInteger(name, INTEGER_LIMIT) ?? name;
    return this.findKey(key) ?? this.add(key === name ? detached(name) : key);
  }

  /** The names that are not plain integers. */
  texts(): string[] {
    return [...this.byText.keys()].filter((key) => typeof key === 'string');
  }

  private findKey(key: string | number): number | null {
    if (typeof key === 'string' || key >= this.byInteger.length)
      return this.byText.get(key) ?? null;
    return this.byInteger[key] ? this.byInteger[key] - 1 : null;
  }

  private add(key: string | number): number {
    const vertex = this.count;
    checkVertexCount(vertex + 1);
    this.names.push(key);
    if (typeof key === 'string') this.characters += key.length;
    else if (key >= this.byInteger.length && 2 * key < CELLS_PER_NAME * vertex) this.widen(key);
    if (typeof key === 'number' && key < this.byInteger.length) this.byInteger[key] = vertex + 1;
    else this.byText.set(key, vertex);
    return vertex;
  }

  private widen(integer: number): void {
    const larger = new Uint32Array(2 ** Math.ceil(Math.log2(integer + 1)));
    larger.set(this.byInteger);
    this.byInteger = larger;
    for (const [key, vertex] of this.byText) {
      if (typeof key === 'string' || key >= larger.length) continue;
      larger[key] = vertex + 1;
      this.byText.delete(key);
    }
  }
}

export function checkVertexCount(count: number): number {
  if (count <= MAX_NAMED_VERTICES) return count;
  throw new GraphsondeError(
    'LIMIT_EXCEEDED',
    `A graph in memory holds at most ${MAX_NAMED_VERTICES} vertices. Load it into Neo4j and check it there.`,
  );
}

/** Vertices that are named by their numbers. */
export function numberedNames(count: number): Names {
  return { count, nameOf: String, find: (name) => plainInteger(name, count) };
}

/** The value of `text` if it is an integer below `limit`, written in the one usual way. */
export function plainInteger(text: string, limit: number): number | null {
  if (text.length === 0 || (text.length > 1 && text[0] === '0')) return null;
  let value = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    value = 10 * value + digit;
    if (digit < 0 || digit > 9 || value >= limit) return null;
  }
  return value;
}

/** A substring keeps the whole text that it was cut from alive; a copy does not. */
export function detached(text: string): string {
  return text.length > 12 ? Buffer.from(text, 'utf16le').toString('utf16le') : text;
}
