import seedrandom from 'seedrandom';

/** Uniform on [0, 1), with 53 random bits so that it can address any slot. */
export type Random = () => number;

/** Names an independent stream. Equal labels replay the same numbers. */
export type Streams = (...labels: readonly (string | number)[]) => Random;

export function streamsOf(seed: string): Streams {
  return (...labels) => seedrandom.alea(JSON.stringify([seed, ...labels])).double;
}

/** The streams below one label, for a part of a run that needs many of its own. */
export function branch(streams: Streams, ...prefix: readonly (string | number)[]): Streams {
  return (...labels) => streams(...prefix, ...labels);
}

/** A seed for callers who gave none. Results carry it, so that any run can be replayed. */
export function freshSeed(): string {
  return String(crypto.getRandomValues(new Uint32Array(1))[0]);
}

export function randomBelow(random: Random, bound: number): number {
  return Math.floor(random() * bound);
}

export function shuffle(values: Uint32Array, random: Random): void {
  for (let last = values.length - 1; last > 0; last--) {
    const other = randomBelow(random, last + 1);
    const value = values[last]!;
    values[last] = values[other]!;
    values[other] = value;
  }
}
