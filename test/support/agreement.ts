/** The share of pairs whose cluster is the one matched, one to one and greedily, with their truth. */
export function agreement(found, truth) {
  const counts = new Map();
  found.forEach((cluster, index) => {
    if (cluster !== null)
      counts.set(`${cluster} ${truth[index]}`, (counts.get(`${cluster} ${truth[index]}`) ?? 0) + 1);
  });
  const [clusters, truths] = [new Set(), new Set()];
  let agreeing = 0;
  for (const [key, count] of [...counts].sort((a, b) => b[1] - a[1])) {
    const [cluster, label] = key.split(' ');
    if (clusters.has(cluster) || truths.has(label)) continue;
    clusters.add(cluster);
    truths.add(label);
    agreeing += count;
  }
  const outliers = found.filter((cluster) => cluster === null).length;
  return {
    ofAll: agreeing / found.length,
    ofPlaced: agreeing / (found.length - outliers),
    outliers: outliers / found.length,
  };
}

/** `count` vertices spread evenly over `vertices`, from `first` on. */
export const spaced = (count, vertices, first = 0) =>
  Array.from(
    { length: count },
    (_, index) => first + Math.floor(((index + 0.5) * vertices) / count),
  );
