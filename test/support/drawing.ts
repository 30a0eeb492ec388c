import { AsyncLocalStorage } from 'node:async_hooks';

const drawing = new AsyncLocalStorage();

/** Makes a graph with all of its families drawn from `seed`. `random` is false if it asked for none, as a real graph does. */
export async function drawnWith(seed, make) {
  const draw = { seed, random: false };
  return { graph: await drawing.run(draw, make), random: draw.random };
}

/** The seed of a random graph: `usual`, unless it is made within `drawnWith`. */
export function graphSeed(usual = 1) {
  const draw = drawing.getStore();
  if (draw) draw.random = true;
  return String(draw?.seed ?? usual);
}
