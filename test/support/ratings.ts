import { build } from './families.js';

/**
 * Users who rate items, both with heavy-tailed degrees. Each side has two tastes; a rating is positive
 * where they match, and then flipped with a chance that `flip` gives for the item's popularity from 0 to 1.
 */
export function ratings(users, items, edges, flip) {
  return build(
    users + items,
    (add, _pick, random) => {
      for (let edge = 0; edge < edges; edge++) {
        const [activity, popularity] = [random(), random()];
        const [user, item] = [
          Math.floor(users * (1 - activity) ** 2),
          Math.floor(items * (1 - popularity) ** 2.5),
        ];
        add(user, users + item, (user % 2 === item % 2) !== random() < flip(popularity) ? 1 : -1);
      }
    },
    'sum',
  );
}

/** All four-cycles and the unbalanced ones, from the paths between every two vertices from `first` on. */
export async function fourCyclesOf(oracle, first = 0) {
  const lists = await oracle.neighbors([...Array(oracle.slotCount).keys()]);
  let [count, unbalanced] = [0, 0];
  for (let a = first; a < lists.length; a++) {
    const paths = new Map();
    lists[a].neighbors.forEach((middle, at) =>
      lists[middle].neighbors.forEach((b, on) => {
        if (b <= a) return;
        if (!paths.has(b)) paths.set(b, [0, 0]);
        paths.get(b)[Number(lists[a].signs[at] !== lists[middle].signs[on])]++;
      }),
    );
    for (const [even, odd] of paths.values()) {
      count += ((even + odd) * (even + odd - 1)) / 2;
      unbalanced += even * odd;
    }
  }
  // A cycle has two pairs of opposite corners, and one side of a two-sided graph holds one of them.
  return first === 0 ? { count: count / 2, unbalanced: unbalanced / 2 } : { count, unbalanced };
}
