import { GraphsondeError } from '../../oracle/errors.js';

/** The two-way map between vertices' numbers and their names. */
export interface Names {
  readonly count: number;
  nameOf(vertex: number): string;
  find(name: string): number | null;
}

/** V8's Map holds no more than 2^24 entries. */
export const MAX_NAMED_VERTICES = 16_000_000;

/** Names below this that are plain integers skip the Map, which is several times slower. */
const DIRECT_LIMIT = 2 ** 24;

/** Numbers names in order of first appearance. Names are exact text: `007` is not `7`. */
export class NameTable implements Names {
  private readonly names: (string | number)[] = [];
  private readonly byText = new Map<string, number>();
  /** One more than the vertex of each integer name; 0 where it is unused. */
  private byInteger = new Uint32Array(1024);

  get count(): number {
    return this.names.length;
  }

  nameOf(vertex: number): string {
    return String(this.names[vertex]);
  }

  find(name: string): number | null {
    const integer = plainInteger(name, DIRECT_LIMIT);
    if (integer === null) return this.byText.get(name) ?? null;
    return this.byInteger[integer] ? this.byInteger[integer] - 1 : null;
  }

  intern(name: string): number {
    const known = this.find(name);
    if (known !== null) return known;
    const vertex = this.count;
    if (vertex === MAX_NAMED_VERTICES) {
      throw new GraphsondeError(
        'LIMIT_EXCEEDED',
        `A graph in memory holds at most ${MAX_NAMED_VERTICES} vertices. Load it into Neo4j and check it there.`,
      );
    }
    const integer = plainInteger(name, DIRECT_LIMIT);
    if (integer === null) {
      // A substring keeps the whole text that it was cut from alive; a copy does not.
      const copy = name.length < 13 ? name : structuredClone(name);
      this.byText.set(copy, vertex);
      this.names.push(copy);
      return vertex;
    }
    if (integer >= this.byInteger.length) {
      const larger = new Uint32Array(Math.min(2 * integer, DIRECT_LIMIT));
      larger.set(this.byInteger);
      this.byInteger = larger;
    }
    this.byInteger[integer] = vertex + 1;
    this.names.push(integer);
    return vertex;
  }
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
