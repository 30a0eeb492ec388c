import { defineSource } from '../../src/adapters/definition.js';
import { fromEdges } from '../../src/adapters/edges.js';
import { number } from '../../src/core/option-types.js';
import { withDefault } from '../../src/core/options.js';

/** ring://12 is 12 vertices in a circle. */
export const ringSource = defineSource({
  name: 'ring',
  title: 'Rings',
  schemes: ['ring'],
  example: 'ring://12',
  options: {
    reach: withDefault(
      1,
      number(
        { min: 1, whole: true },
        { flag: '--reach <n>', help: 'how far along the ring edges go' },
      ),
    ),
  },
  capabilities: ['allEdges'],
  async open(address, { reach = 1 }) {
    const size = Number(new URL(address).host);
    return fromEdges(
      Array.from({ length: size * reach }, (_, at) => [
        at % size,
        (at + 1 + Math.floor(at / size)) % size,
      ]),
    );
  },
});
