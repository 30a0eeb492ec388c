import alea from 'seedrandom/lib/alea.js';
import { sumOf } from './statistics.js';

/** Uniform on [0, 1), with 53 random bits so that it can address any slot. */
export type Random = () => number;

/** Names an independent stream. Equal labels replay the same numbers. */
export type Streams = (...labels: readonly (string | number)[]) => Random;

export function streamsOf(seed: string): Streams {
  return (...labels) => alea(JSON.stringify([seed, ...labels])).double;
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

/** A fixed number in [0, 1) for each unordered pair of integers, without storing any. */
export function pairNoise(random: Random): (a: number, b: number) => number {
  const key = randomBelow(random, 2 ** 32);
  const absorb = (state: number, value: number): number =>
    scramble(scramble(state ^ value) ^ (value / 2 ** 32));
  return (a, b) => (absorb(absorb(key, Math.min(a, b)), Math.max(a, b)) >>> 0) / 2 ** 32;
}

/** MurmurHash3's finaliser: every bit of the result depends on every bit of `bits`. */
export function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** 32 well-mixed bits, unsigned. Stored sketches depend on it, so it must never change. */
export function hashText(text: string, key: number): number {
  let state = key;
  for (let index = 0; index < text.length; index++) {
    state = Math.imul(state ^ text.charCodeAt(index), 0x9e3779b1);
    state ^= state >>> 15;
  }
  return scramble(state ^ text.length) >>> 0;
}

/** Systematic sampling (Madow, 1949): `count` ascending positions, each expected in proportion to its weight. */
export function drawByWeight(weights: ArrayLike<number>, count: number, random: Random): number[] {
  const total = sumOf(weights);
  const offset = random();
  const drawn: number[] = [];
  for (let at = 0, reached = weights[0]!; drawn.length < count; drawn.push(at)) {
    const point = ((drawn.length + offset) * total) / count;
    while (reached <= point && at + 1 < weights.length) reached += weights[++at]!;
  }
  return drawn;
}
